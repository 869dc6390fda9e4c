"""The whole of `clearday run`: its fixed cost, and what each record adds."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.bench import NSCC, NSCC_RECORDS, Bench, Result
from benchmarks.loads import PANDAS
from benchmarks.peers import idle_frameworks
from clearday.layouts import get_format


def measure(bench: Bench) -> Iterator[Result]:
    small = [bench.first_run(bench.files(records=20, only=[NSCC])) for _ in range(3)]
    fixed = median(timing.seconds for timing in small)
    idle = _idle_frameworks(bench)
    basis = f"{fixed:.1f} s; Airflow, Great Expectations and dbt doing nothing {idle:.1f} s"
    yield Result("Fixed cost: one small file into a warm home", fixed / idle, 0.5, basis)

    records = bench.scaled(NSCC_RECORDS)
    files = bench.files(records=records, only=[NSCC])
    large = bench.first_run(files)
    added = large.seconds - fixed
    if NSCC in bench.rates:
        pandas = records / bench.rates[NSCC][PANDAS]
        basis = f"{large} less the fixed cost; pandas {pandas:.1f} s"
        name = f"Added time of a whole run of {records:,} NSCC records, against pandas' load alone"
        yield Result(name, added / pandas, 0.5, basis)

    rejected = bench.first_run(_with_wrong_sides(files, bench.folder))
    basis = f"{rejected}; clean {large.seconds:.1f} s"
    yield Result("Every record rejected", rejected.seconds / large.seconds, 3, basis)


def _idle_frameworks(bench: Bench) -> float:
    with bench.warehouse() as warehouse:
        command = idle_frameworks.prepare(warehouse)
        bench.command(warehouse, command)  # lets dbt keep its parse, as ours has
        return median(bench.command(warehouse, command).seconds for _ in range(3))


def _with_wrong_sides(clean_files: Path, folder: Path) -> Path:
    clean = max(clean_files.iterdir(), key=lambda file: file.stat().st_size)
    at = get_format(NSCC).details["detail"].fields["submitter_side"].start
    spoilt = folder / clean.name
    with clean.open("rb") as lines, spoilt.open("wb") as file:
        file.writelines(line[: at - 1] + b"?" + line[at:] for line in lines)
    return spoilt
