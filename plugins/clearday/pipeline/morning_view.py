"""The morning view, now and as it was shown at any earlier time."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import TYPE_CHECKING

import psycopg

from clearday.alerts.listing import OpenAlert, open_alerts
from clearday.ledger import chains
from clearday.pipeline.stored_mornings import in_todays_shape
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


def view_now(
    connection: Connection, day: date | None = None, *, with_largest: bool = True
) -> MorningView:
    state = freshness(connection)
    morning = read_morning(connection, state, day, with_largest=with_largest)
    return MorningView(state.notices, morning, open_alerts(connection))


def view_as_of(connection: Connection, moment: datetime) -> MorningView | None:
    """As the last run or poll before then left it, with people's acts up to the very moment."""
    if moment >= scalar(connection, "select now()"):
        return view_now(connection)
    if not (stored := connection.execute(_AS_OF, {"moment": moment}).fetchone()):
        return None
    shown, has_later_events = stored
    view = _adapter().validate_python(in_todays_shape(shown))
    if view.day and has_later_events:
        day = replace(view.day, actions=open_actions(connection, date.max, moment))
        return replace(view, day=day)
    return view


def remember(warehouse: Warehouse) -> None:
    """Stores the view if it has changed. Marts that cannot be read are for the alerts to tell."""
    with (
        suppress(psycopg.ProgrammingError, psycopg.DataError),
        warehouse.lock("morning") as connection,
    ):
        with warehouse.one_look() as look:
            values = {
                "shown": _adapter().dump_json(view_now(look)).decode(),
                "last_event_id": chains.head(look, "item_events").length,
                "latest_date": scalar(look, _LATEST_DATE),
            }
        chains.append(connection, "mornings", list(values), _IF_NEW, values)


def _adapter() -> "TypeAdapter[MorningView]":
    from pydantic import TypeAdapter  # slow to import, and today's view does without

    return TypeAdapter(MorningView)


_LATEST_DATE = "select max(business_date) from ledger.files where status = 'loaded'"

_AS_OF = """
    select shown::text, coalesce((
        select next.acted_at <= %(moment)s from ledger.item_events as next
        where next.entry_id = last_event_id + 1
    ), false)
    from ledger.mornings
    where acted_at <= %(moment)s
    order by acted_at desc
    limit 1
"""

_IF_NEW = """
    select %(shown)s::jsonb as shown, %(last_event_id)s::bigint as last_event_id,
        %(latest_date)s::date as latest_date
    except (
        select shown, last_event_id, latest_date from ledger.mornings order by entry_id desc limit 1
    )
"""
