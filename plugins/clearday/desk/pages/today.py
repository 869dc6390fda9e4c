"""The morning view, and the alerts."""

from datetime import datetime, time, timedelta

from fastapi import APIRouter, Response

from clearday.alerts import book
from clearday.alerts.listing import MOST_OF_A_KIND, open_alerts
from clearday.core.errors import UsageError
from clearday.desk.visit import Analyst, Viewer
from clearday.ledger import approvals
from clearday.pipeline.morning_view import view_as_of, view_now
from clearday.settings.business_days import NEW_YORK, today_in_new_york

router = APIRouter()


@router.get("/")
def today(visit: Viewer) -> Response:
    now = today_in_new_york()
    day = min(visit.day("day") or now, now)
    if day.year < 1900:
        raise UsageError(f"{day} is too long ago.")
    with visit.look(needs_marts=False) as connection:
        end = datetime.combine(day, time.max, NEW_YORK)
        view = view_as_of(connection, end) if day < now else None
        is_recalled = day < now and not (view and view.day)
        if not view or is_recalled:
            view = view_now(connection, day if is_recalled else None, with_largest=False)
        requests = approvals.waiting(connection) if day == now else []
    return visit.page(
        "today.html",
        requests=requests,
        view=view,
        day=day,
        today=now,
        is_recalled=is_recalled,
        one_day=timedelta(days=1),
    )


@router.get("/alerts")
def alerts(visit: Viewer) -> Response:
    with visit.look(needs_marts=False) as connection:
        found = open_alerts(connection, MOST_OF_A_KIND)
    chosen = [alert for alert in found if visit.text("kind") in (None, alert.kind)]
    return visit.page("alerts.html", alerts=chosen, limit=MOST_OF_A_KIND)


@router.post("/alerts/{alert_id}/acknowledge")
def acknowledge(visit: Analyst, alert_id: int) -> Response:
    with visit.warehouse.connect() as connection:
        book.acknowledge(connection, alert_id, visit.person.name)
    return visit.done("The alert is acknowledged.", "/")
