"""The load step alone, beside other loaders and beside the limit: COPY of ready bytes."""

import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.bench import Bench, Result, seconds_of
from benchmarks.peers import pandas_fwf, pgloader, plain_python
from clearday.layouts import Format, get_format
from clearday.pipeline.collect import collect_paths
from clearday.pipeline.load import load_pending
from clearday.reading.model import ReadOptions
from clearday.reading.reader import open_file
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse, staging
from clearday.warehouse.areas import LIVE

NSCC = "nscc-03701"
RECORDS = {NSCC: 1_000_000, "cbrs-asset": 200_000, "loanet-input": 200_000, "gsd-137": 99_999}
OURS, LIMIT, PLAIN, PANDAS = "Clearday", "COPY of ready bytes", "Plain Python", "pandas"

Loader = Callable[[Warehouse, Format, Path], float]
"""Loads a file, and gives the seconds that count."""


def measure(bench: Bench) -> Iterator[Result]:
    for name, records in RECORDS.items():
        loaders = {OURS: _clearday, LIMIT: _ready_bytes, PLAIN: _peer(plain_python.load)}
        if name == NSCC:
            loaders[PANDAS] = _peer(pandas_fwf.load)
            if shutil.which("pgloader"):
                loaders["pgloader"] = _peer(pgloader.load)
            else:
                print("  pgloader is not installed, so it is left out", file=sys.stderr)
        files = bench.files(records=bench.scaled(records), only=[name]).iterdir()
        path = max(files, key=lambda file: file.stat().st_size)
        count, seconds = _compare(bench, get_format(name), path, loaders)
        bench.rates[name] = {loader: count / taken for loader, taken in seconds.items()}
        what = f"Load of {count:,} {name} records"
        if name == NSCC:
            basis = f"{seconds[OURS]:.1f} s; the limit {seconds[LIMIT]:.1f} s"
            yield Result(
                f"{what}: time against the limit", seconds[OURS] / seconds[LIMIT], 1.5, basis
            )
        basis = f"{seconds[OURS]:.1f} s; plain Python {seconds[PLAIN]:.1f} s"
        speed = seconds[PLAIN] / seconds[OURS]
        yield Result(f"{what}: speed against plain Python", speed, 3, basis, is_floor=True)


def _compare(
    bench: Bench, format_: Format, path: Path, loaders: dict[str, Loader]
) -> tuple[int, dict[str, float]]:
    """Each loader's faster time of two, taken in turns, as other work on a machine only slows."""
    seconds: dict[str, float] = {}
    totals = {}
    for name, loader in [*loaders.items()] * 2:
        with bench.warehouse() as warehouse, warehouse.connect() as connection:
            tables = ", ".join(f"staging.{one.table_name}" for one in format_.details.values())
            connection.execute(f"truncate {tables}")
            taken = loader(warehouse, format_, path)
            seconds[name] = min(taken, seconds.get(name, taken))
            totals[name] = _counts_and_sums(connection, format_)
        print(f"  {format_.name}, {name}: {taken:.2f} s", file=sys.stderr)
        if totals[name] != totals[OURS]:
            raise RuntimeError(f"{name} loaded {totals[name]}, and Clearday {totals[OURS]}.")
    return sum(row[0] for row in totals[OURS]), seconds


def _counts_and_sums(connection: Connection, format_: Format) -> list[tuple[int, ...]]:
    totals: list[tuple[int, ...]] = []
    for layout in format_.details.values():
        numbers = [f for f in layout.fields.values() if f.column_type in ("numeric", "bigint")]
        columns = ", ".join(["count(*)", *(f'sum("{field.name}")' for field in numbers)])
        totals += connection.execute(f"select {columns} from staging.{layout.table_name}")
    return totals


def _clearday(warehouse: Warehouse, format_: Format, path: Path) -> float:
    collect_paths(warehouse, Settings(), [path])
    return seconds_of(lambda: load_pending(warehouse, Settings()))


def _ready_bytes(warehouse: Warehouse, format_: Format, path: Path) -> float:
    with open_file(path, ReadOptions()) as opened:
        payloads = [staging.encode(chunk, load_id=1) for chunk in opened.chunks()]

    def send() -> None:
        with warehouse.connect() as connection, connection.transaction():
            for payload in payloads:
                staging.send(connection, LIVE, payload)

    return seconds_of(send)


def _peer(load: Callable[[Connection, Format, Path], None]) -> Loader:
    def timed(warehouse: Warehouse, format_: Format, path: Path) -> float:
        with warehouse.connect() as connection:
            return seconds_of(lambda: load(connection, format_, path))

    return timed
