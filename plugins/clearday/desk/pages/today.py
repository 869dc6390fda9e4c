"""The morning view."""

from datetime import datetime, time, timedelta

from fastapi import APIRouter, Response

from clearday.alerts import book
from clearday.core.errors import UsageError
from clearday.desk.visit import Analyst, Viewer
from clearday.pipeline.morning_view import view_as_of, view_now
from clearday.settings.business_days import NEW_YORK, today_in_new_york

router = APIRouter()


@router.get("/")
def today(visit: Viewer) -> Response:
    now = today_in_new_york()
    day = min(visit.day("day") or now, now)
    if day.year < 1900:
        raise UsageError(f"{day} is too long ago.")
    with visit.warehouse.one_look() as connection:
        then = view_as_of(connection, datetime.combine(day, time.max, NEW_YORK))
        is_recalled = day < now and not (then and then.day)
        view = then if then and not is_recalled else view_now(connection, day)
    return visit.page(
        "today.html",
        view=view,
        day=day,
        today=now,
        is_recalled=is_recalled,
        one_day=timedelta(days=1),
    )


@router.post("/alerts/{alert_id}/acknowledge")
def acknowledge(visit: Analyst, alert_id: int) -> Response:
    with visit.warehouse.connect() as connection:
        book.acknowledge(connection, alert_id, visit.person.name)
    return visit.done("The alert is acknowledged.", "/")
