"""The desk's pages, on a year of history with very many open items."""

import csv
import random
from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from pathlib import Path
from statistics import median

from fastapi import Request
from fastapi.testclient import TestClient

from benchmarks.bench import LAST_DAY, Result, seconds_of
from clearday.alerts import notify
from clearday.core.people import Person, Role
from clearday.desk.app import create_app
from clearday.desk.host import Host
from clearday.items import acts
from clearday.pipeline import morning_view, working
from clearday.reports.item_list import Selection, ids_in
from clearday.settings import Alerts, Settings
from clearday.settings.business_days import today_in_new_york
from clearday.warehouse import Warehouse, scalar

OPEN_ITEMS = 100_000
_OWNERS = ("analyst", "governments", "equities", "transfers")


class _OneAnalyst(Host):
    def __init__(self, warehouse: Warehouse) -> None:
        self._warehouse = warehouse

    async def person(self, request: Request) -> Person:
        return Person("analyst", Role.ANALYST)

    def login_address(self, wanted: str) -> str:
        return wanted

    def warehouse(self) -> Warehouse:
        return self._warehouse

    def users(self) -> None:
        return None

    def pgp_keys(self, connection_id: str | None) -> None:
        return None

    def run_soon(self, by: str) -> None:
        pass


def book_of_breaks(folder: Path, count: int) -> Path:
    """No clearing house has any of its trades."""
    chance, path = random.Random(1), folder / f"unmatched_book_{LAST_DAY:%Y%m%d}.csv"
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(_HEADINGS.split())
        for number in range(count):
            settles = LAST_DAY + timedelta(days=chance.randint(1, 9))
            terms = ["912828YK0", 1000, chance.randint(1, 10**7), LAST_DAY, settles]
            rows.writerow(["GSD", f"B{number:07}", "Buy", *terms, chance.randint(9000, 9400)])
    return path


def work_the_items(warehouse: Warehouse) -> None:
    """Each gets an owner, a note and an alert, and yesterday gets a morning."""
    with warehouse.connect() as connection:
        ids = ids_in(connection, Selection())
        for number, owner in enumerate(_OWNERS):
            working.work(connection, ids[number :: len(_OWNERS)], acts.assign(owner), "analyst")
        working.work(connection, ids, acts.note("Called the contra, who will look."), "analyst")
        notify(warehouse, Settings(alerts=Alerts(action_age_days=1)), str, {})
        morning_view.remember(warehouse)
        connection.execute(_AS_IF_YESTERDAY)
        connection.execute("vacuum analyze")


def measure(warehouse: Warehouse) -> Iterator[Result]:
    client = TestClient(create_app(_OneAnalyst(warehouse)))
    with warehouse.connect() as connection:
        count = scalar(connection, "select count(*) from marts.fct_action_items")
        pages = _pages(count, *connection.execute(_EXAMPLES).fetchall()[0])
    # In rounds, so that a slow moment of the machine falls on no one page.
    rounds = [[seconds_of(partial(_get, client, one)) for one in pages.values()] for _ in range(9)]
    times = {name: 1000 * median(each[n] for each in rounds) for n, name in enumerate(pages)}
    basis = ", ".join(f"{name} {time:.0f}" for name, time in times.items())
    name = f"The slowest page of the desk, with {count:,} open items on that history"
    yield Result(name, max(times.values()), 300, basis, unit="ms")


def _get(client: TestClient, path: str) -> None:
    client.get(path, follow_redirects=False).raise_for_status()


def _pages(count: int, item: str, trade_item: str, xref: str, file_id: int) -> dict[str, str]:
    return {
        "today": "/",
        "an earlier day": f"/?day={today_in_new_york() - timedelta(days=1)}",
        "items": "/items",
        "the middle page": f"/items?page={count // 200}",
        "the last by reference": f"/items?sort=reference&page={count}",
        "filtered": "/items?whose=mine&q=b00&service=GSD",
        "a break": f"/items/{item}",
        "a trade's item": f"/items/{trade_item}",
        "a reference": f"/search?q={xref.lower()}",
        "a CUSIP": "/search?q=912828yk0",
        "files": "/files",
        "a file": f"/files/{file_id}",
        "alerts": "/alerts",
        "audit": "/audit",
    }


_HEADINGS = "service reference side cusip quantity amount trade_date settlement_date contra_id"

_AS_IF_YESTERDAY = """
    insert into ledger.mornings
    select -entry_id, acted_at - interval '1 day', latest_date, last_event_id, shown, hash
    from ledger.mornings
"""

_EXAMPLES = """
    select
        max(action_item_id) filter (where kind = 'book_only'),
        coalesce(max(action_item_id) filter (where kind = 'trade_uncompared'), max(action_item_id)),
        (select max(xref) from marts.fct_trades),
        (select max(file_id) from marts.fct_files)
    from marts.fct_action_items
"""
