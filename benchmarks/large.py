"""A warehouse of 20 million records: its size, its nights, and the jobs that read all of it."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.bench import LAST_DAY, NSCC, Bench, Result, Timing
from benchmarks.history import questions
from clearday.simulation import CURRENT_FORMATS
from clearday.simulation.market import settlement_day
from clearday.warehouse import Warehouse, scalar

RECORDS_A_DAY = 80_000
# The other formats take ten times as long to simulate.
DAYS_OF_NSCC, DAYS_OF_ALL = 200, 55
_NIGHTS = 3
_CHANGES = {
    "a changed tolerance": "[tolerances]\ngcf_reconciliation = 1",
    "a new holiday": "[calendar]\nremove_settlement_days = [2027-03-01]",
}
_TOTALS = """
    select (select count(*) from marts.fct_trades), (select sum(amount) from marts.fct_trades),
        (select count(*) from marts.fct_action_items), sum(records_read), sum(records_rejected)
    from marts.fct_files
"""


def measure(bench: Bench) -> Iterator[Result]:
    a_day = bench.scaled(RECORDS_A_DAY)
    early = bench.files(
        records=a_day,
        only=[NSCC],
        days=DAYS_OF_NSCC,
        last_day=settlement_day(LAST_DAY, -DAYS_OF_ALL),
        seed=2,
    )
    recent = sorted(bench.files(records=a_day, only=CURRENT_FORMATS, days=DAYS_OF_ALL).iterdir())
    days = (settlement_day(LAST_DAY, -back) if back else LAST_DAY for back in range(_NIGHTS))
    nights = [[file for file in recent if f"{day:%Y%m%d}" in file.name] for day in days][::-1]
    history = [file for file in recent if not any(file in night for night in nights)]

    warehouse = bench.empty_warehouse("large")
    backfill = bench.run(warehouse, early, *history)
    with warehouse.connect() as connection:
        query = "select count(*), sum(records_read) from marts.fct_files"
        [(files, records)] = connection.execute(query)
    yield _long_job(f"Backfill of {records:,} records in {files:,} files", backfill)
    yield from _nights(bench, warehouse, nights)
    yield from questions(bench, warehouse)
    yield from _sizes(warehouse)
    a_days_names = (file.name for file in nights[-1])
    yield _long_job("Replay of the last day", bench.clearday(warehouse, "replay", *a_days_names))
    middle = sorted(early.iterdir())[DAYS_OF_NSCC // 2].name
    yield _long_job("Replay of a day 155 days back", bench.clearday(warehouse, "replay", middle))
    yield _long_job("`verify`", bench.clearday(warehouse, "verify"))
    for name, setting in _CHANGES.items():
        with (warehouse.home.root / "clearday.toml").open("a") as settings:
            print(setting, file=settings)
        yield _long_job(f"A run after {name}", bench.run(warehouse))
    totals = [_totals(warehouse)]
    yield _long_job("`run --rebuild`", bench.clearday(warehouse, "run", "--rebuild"))
    totals.append(_totals(warehouse))
    backup = bench.folder / "backup"
    yield _long_job("`backup`", bench.clearday(warehouse, "backup", backup))
    bench.drop(warehouse)
    restored = bench.empty_warehouse("restored")
    yield _long_job("`restore`", bench.clearday(restored, "restore", backup))
    if totals != [_totals(restored)] * 2:
        raise RuntimeError("The rebuilt or the restored marts have other totals.")


def _nights(bench: Bench, warehouse: Warehouse, nights: list[list[Path]]) -> Iterator[Result]:
    pairs = [(bench.run(warehouse, *night), bench.first_run(*night)) for night in nights]
    ratios = [later.cpu_seconds / first.cpu_seconds for later, first in pairs]
    later, first = pairs[ratios.index(median(ratios))]
    yield Result(
        "A night's run on that history, against the same files as a first day: CPU",
        median(ratios),
        1.3,
        f"the median of {', '.join(f'{ratio:.2f}' for ratio in ratios)}; {later}; first {first}",
    )


def _sizes(warehouse: Warehouse) -> Iterator[Result]:
    query = """
        select nspname, sum(pg_total_relation_size(class.oid))::bigint as bytes
        from pg_class as class join pg_namespace as space on space.oid = relnamespace
        where relkind = 'r' and nspname in ('staging', 'intermediate', 'marts')
        group by nspname order by bytes desc
    """
    with warehouse.connect() as connection:
        whole = scalar(connection, "select pg_database_size(current_database())")
        parts = ", ".join(f"{name} {size / 1e9:.1f}" for name, size in connection.execute(query))
    yield Result("The database, with its indexes", whole / 1e9, None, parts, unit="GB")
    originals = (path for path in warehouse.home.folder("archive").rglob("*") if path.is_file())
    size = sum(path.stat().st_size for path in originals)
    yield Result("The archive", size / 1e9, None, "the files as sent", unit="GB")


def _long_job(name: str, timing: Timing) -> Result:
    basis = f"{timing}; {timing.cpu_seconds:.0f} s of CPU; {timing.peak_megabytes:.0f} MB"
    return Result(name, timing.seconds / 60, None, basis, unit="min")


def _totals(warehouse: Warehouse) -> object:
    with warehouse.connect() as connection:
        return connection.execute(_TOTALS).fetchone()
