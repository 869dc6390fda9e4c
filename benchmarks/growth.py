"""Ten times the records, for each service: its formats are run together, as they are matched."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks.bench import Bench, Result
from clearday.warehouse import Warehouse, scalar

RECORDS = 300_000
SERVICES = (
    ("nscc-03701", "nscc-utc", "nscc-cts"),
    ("gsd-1017", "gsd-1018", "gsd-1019"),
    ("cbrs-asset", "cbrs-output"),
    ("loanet-input", "loanet-output"),
    ("gcf-752", "gcf-754"),
    ("gsd-137",),
)


def measure(bench: Bench) -> Iterator[Result]:
    """The divisor is timed without the frameworks' start, which is as large as it, and noisy."""
    size = bench.scaled(RECORDS)
    for formats in SERVICES:
        tiny, small, large = (bench.files(records=n, only=formats) for n in (20, size, 10 * size))
        fixed_steps = min(_steps(bench, tiny)[0] for _ in range(2))
        # On both sides of the large run, so that a machine that drifts slows both alike.
        before, few = _steps(bench, small)
        with bench.warehouse() as warehouse:
            whole, many = bench.run(warehouse, large), _records(warehouse)
        after, _ = _steps(bench, small)
        tenths = [before - fixed_steps, after - fixed_steps]
        added = whole.cpu_seconds - bench.first_run(tiny).cpu_seconds
        yield Result(
            f"Ten times the records of {', '.join(formats)}: added CPU",
            10 * (added / many) / (mean(tenths) / few),
            11,
            f"{many:,} records {added:.0f} s; {few:,}: {tenths[0]:.1f} and {tenths[1]:.1f} s",
        )
        yield Result("Its peak memory", whole.peak_megabytes, 1000, str(whole), unit="MB")


def _steps(bench: Bench, files: Path) -> tuple[float, int]:
    with bench.warehouse() as warehouse:
        return bench.cpu_of_steps(warehouse, files), _records(warehouse)


def _records(warehouse: Warehouse) -> int:
    with warehouse.connect() as connection:
        return int(scalar(connection, "select sum(records_read) from ledger.files"))
