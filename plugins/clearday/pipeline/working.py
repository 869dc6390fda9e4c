"""People's acts on items, with all that must follow at once."""

from collections.abc import Collection
from decimal import Decimal

from clearday.alerts.items import end_those_set_aside
from clearday.items import acts
from clearday.items.review import review_missing_files
from clearday.ledger import definitions
from clearday.settings import load_settings
from clearday.warehouse import Connection, Warehouse, scalar
from clearday.warehouse.marts import require_built


def approval_amount(warehouse: Warehouse) -> Decimal | None:
    """The settings that decide on approval are logged first, however briefly they stand."""
    amount = load_settings(warehouse.home).desk.approval_amount
    with warehouse.connect() as connection:
        definitions.note_changes(connection, warehouse.home)
    return amount


def make_ready(connection: Connection, item_ids: Collection[str]) -> None:
    """Before the act's transaction. A file that has only just gone missing is not registered."""
    require_built(connection)
    query = "select count(*) from ledger.items where action_item_id = any(%s)"
    if scalar(connection, query, [list(item_ids)]) < len(set(item_ids)):
        review_missing_files(connection)


def work(
    connection: Connection,
    item_ids: Collection[str],
    act: acts.Act,
    by: str,
    seen: int | None = None,
) -> acts.Outcome:
    with connection.transaction():
        outcome = acts.perform(connection, item_ids, act, by, seen)
        if {"closed", "snoozed"} & set(outcome.events.values()):
            end_those_set_aside(connection)
    return outcome
