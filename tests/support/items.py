"""Working items as any person, and a few trades to have items about."""

from decimal import Decimal

from clearday.items import acts
from clearday.pipeline import working
from tests.support.files import DAY, make_file
from tests.support.pipeline import rows

APPROVAL_AMOUNT = Decimal(10_000_000)


def work(warehouse, ids, act, by="analyst", seen=None):
    ids = [ids] if isinstance(ids, str) else ids
    with warehouse.connect() as connection:
        working.make_ready(connection, ids)
        return working.work(connection, ids, act, by, seen)


def close(warehouse, ids, by="analyst"):
    return work(warehouse, ids, acts.close("Agreed by phone", APPROVAL_AMOUNT), by)


def listed(warehouse, condition="true"):
    query = f"select * from marts.fct_action_items where {condition} order by action_item_id"
    return {item["action_item_id"]: item for item in rows(warehouse, query)}


def first(warehouse, condition):
    return next(iter(listed(warehouse, condition)))


def history(warehouse, item_id):
    query = "select event from marts.fct_item_events where action_item_id = %s order by event_id"
    return [row["event"] for row in rows(warehouse, query, item_id)]


def loans(path, amounts, day=DAY):
    """A compare in which only we know each of these contracts, by reference."""
    records = [
        {"xref": xref, "comparison_result": "W", "amount": amount, "quantity": ord(xref[0])}
        for xref, amount in amounts.items()
    ]
    return make_file(path / f"compare_{day:%Y%m%d}", "loanet-output", *records, day=day)
