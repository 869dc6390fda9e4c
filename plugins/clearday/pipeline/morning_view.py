"""The morning view, now and as it was shown at any earlier time."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import TYPE_CHECKING

import psycopg

from clearday.alerts.listing import OpenAlert, open_alerts
from clearday.ledger import chains
from clearday.reports.actions import open_actions
from clearday.reports.freshness import freshness
from clearday.reports.morning import Morning, read_morning
from clearday.warehouse import Connection, Warehouse, scalar

if TYPE_CHECKING:
    from pydantic import TypeAdapter


@dataclass(frozen=True)
class MorningView:
    """Every one that was shown is stored, so a field that is added to any part needs a default."""

    notices: list[str]
    day: Morning | None
    alerts: list[OpenAlert]


def view_now(connection: Connection, day: date | None = None) -> MorningView:
    state = freshness(connection)
    return MorningView(state.notices, read_morning(connection, state, day), open_alerts(connection))


def view_as_of(connection: Connection, moment: datetime) -> MorningView | None:
    """As the last run or poll before then left it, with people's acts up to the very moment."""
    if moment >= scalar(connection, "select now()"):
        return view_now(connection)
    if not (stored := connection.execute(_AS_OF, {"moment": moment}).fetchone()):
        return None
    shown, has_later_events = stored
    view = _adapter().validate_json(shown)
    if view.day and has_later_events:
        day = replace(view.day, actions=open_actions(connection, date.max, moment))
        return replace(view, day=day)
    return view


def remember(warehouse: Warehouse) -> None:
    """Stores the view if it has changed. Marts that cannot be read are for the alerts to tell."""
    from clearday.items.review import review_missing_files

    with (
        suppress(psycopg.ProgrammingError, psycopg.DataError),
        warehouse.lock("morning") as connection,
    ):
        review_missing_files(connection)
        with warehouse.one_look() as look:
            values = {
                "shown": _adapter().dump_json(view_now(look)).decode(),
                "last_event_id": chains.head(look, "item_events").length,
                "latest_date": scalar(look, _LATEST_DATE),
            }
        connection.execute(_STORE, values)


def _adapter() -> "TypeAdapter[MorningView]":
    from pydantic import TypeAdapter  # slow to import, and today's view does without

    return TypeAdapter(MorningView)


_LATEST_DATE = "select max(business_date) from ledger.files where status = 'loaded'"

_AS_OF = """
    select shown::text, coalesce((
        select acted_at <= %(moment)s from ledger.item_events where entry_id = last_event_id + 1
    ), false)
    from ledger.mornings
    where shown_from <= %(moment)s
    order by shown_from desc
    limit 1
"""

_STORE = """
    insert into ledger.mornings (latest_date, last_event_id, shown)
    select %(latest_date)s::date, %(last_event_id)s::bigint, %(shown)s::jsonb
    except (
        select latest_date, last_event_id, shown from ledger.mornings order by entry_id desc limit 1
    )
"""
