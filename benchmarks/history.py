"""A simulated year: the backfill, the day after it, and the questions asked of it."""

from collections.abc import Iterator
from functools import partial
from statistics import median

from jinja2 import Environment

from benchmarks import desk
from benchmarks.bench import LAST_DAY, Bench, Result, seconds_of
from clearday.dashboards.datasets import all_datasets, dataset_config
from clearday.dashboards.declarations import load_dashboards
from clearday.warehouse import Warehouse, scalar
from clearday.warehouse.access import reader_parameters

DAYS = 250
RECORDS_A_DAY = 2_000


def measure(bench: Bench) -> Iterator[Result]:
    a_day = bench.scaled(RECORDS_A_DAY)
    year = sorted(bench.files(records=a_day, days=DAYS + 1).iterdir())
    last_day = [file for file in year if f"{LAST_DAY:%Y%m%d}" in file.name]
    first = bench.first_run(*last_day)
    with bench.warehouse() as warehouse:
        backfill = bench.run(warehouse, *(file for file in year if file not in last_day))
        with warehouse.connect() as connection:
            records = scalar(connection, "select sum(records_read) from ledger.files")
        later = bench.run(warehouse, *last_day)
        name = f"A day's files after {DAYS} days of history, against the first day"
        yield Result(name, later.seconds / first.seconds, 1.3, f"{later}; first {first}")
        yield from questions(bench, warehouse)
        bench.run(warehouse, desk.book_of_breaks(bench.folder, bench.scaled(desk.OPEN_ITEMS)))
        desk.work_the_items(warehouse)
        yield from desk.measure(warehouse)
    at_once = bench.first_run(bench.files(records=records))
    name = f"A backfill of {DAYS} days, against its {records:,} records in one day"
    yield Result(name, backfill.seconds / at_once.seconds, 1.5, f"{backfill}; one day {at_once}")


def questions(bench: Bench, warehouse: Warehouse) -> Iterator[Result]:
    with warehouse.connect() as connection:
        reference = scalar(connection, "select max(xref) from marts.fct_trades")
    for command in (["status"], ["trade", reference]):
        seconds = median(bench.clearday(warehouse, *command).seconds for _ in range(3))
        yield Result(f"`{command[0]}` on that history", seconds, 1, "the whole command", unit="s")
    seconds, slowest = max(_dashboard_queries(warehouse))
    yield Result("The slowest dashboard query on that history", seconds, 2, slowest, unit="s")


def _dashboard_queries(warehouse: Warehouse) -> Iterator[tuple[float, str]]:
    """Every row and column of each dataset, with no filter chosen; a chart asks for no more."""
    jinja = Environment()
    jinja.filters["where_in"] = lambda values, **_: None
    jinja.globals |= dict.fromkeys(("filter_values", "get_filters"), lambda *_, **__: [])
    with warehouse.connect(**reader_parameters(warehouse)) as connection:
        for dashboard in load_dashboards():
            for name, dataset in all_datasets(dashboard, load_dashboards()).items():
                template = dataset_config(dashboard, name, dataset, "http://desk")["sql"]
                query = jinja.from_string(template).render()
                seconds = seconds_of(partial(connection.execute, query))
                yield seconds, f"{name}, on {dashboard.title}"
