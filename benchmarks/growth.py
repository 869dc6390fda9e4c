"""Ten times the records, for each service: its formats are run together, as they are matched."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.bench import Bench, Result, Timing
from clearday.warehouse import scalar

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
    """In CPU time, with a divisor as large as the fixed cost that is taken off it, or larger."""
    size = bench.scaled(RECORDS)
    for formats in SERVICES:
        tiny, small, large = (bench.files(records=n, only=formats) for n in (20, size, 10 * size))
        fixed = bench.first_run(tiny).cpu_seconds
        # On both sides of the large run, so that a machine that drifts slows both alike.
        (before, few), (whole, many), (after, _) = (_run(bench, f) for f in (small, large, small))
        tenth = median([before.cpu_seconds, after.cpu_seconds]) - fixed
        added = whole.cpu_seconds - fixed
        yield Result(
            f"Ten times the records of {', '.join(formats)}: added CPU",
            10 * (added / many) / (tenth / few),
            11,
            f"{many:,} records {added:.0f} s; {few:,} records "
            f"{before.cpu_seconds - fixed:.1f} and {after.cpu_seconds - fixed:.1f} s",
        )
        basis = f"a tenth of the records {before.peak_megabytes:.0f} MB"
        yield Result("Its peak memory", whole.peak_megabytes, 1000, basis, unit="MB")


def _run(bench: Bench, files: Path) -> tuple[Timing, int]:
    with bench.warehouse() as warehouse:
        timing = bench.run(warehouse, files)
        with warehouse.connect() as connection:
            return timing, scalar(connection, "select sum(records_read)::int from ledger.files")
