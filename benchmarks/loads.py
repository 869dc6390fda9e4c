"""The load step alone, beside other loaders and beside the limit: COPY of ready bytes."""

import shutil
import sys
from collections.abc import Callable, Iterator
from datetime import datetime, time
from itertools import cycle, islice
from pathlib import Path

from benchmarks import books, growth
from benchmarks.bench import LAST_DAY, NSCC, NSCC_RECORDS, Bench, Result, seconds_of
from benchmarks.peers import pandas_fwf, pgloader, plain_python
from clearday.layouts import Format, get_format
from clearday.pipeline.collect import collect_paths
from clearday.pipeline.load import load_pending
from clearday.reading.model import ReadOptions
from clearday.reading.reader import open_file
from clearday.settings import Settings
from clearday.simulation.delivery import Delivery
from clearday.warehouse import Connection, Warehouse, staging
from clearday.warehouse.areas import LIVE
from clearday.writing.encoding import Record

OURS, LIMIT, PLAIN, PANDAS = "Clearday", "COPY of ready bytes", "Plain Python", "pandas"
_KNOWN_TO_PLAIN = (NSCC, "cbrs-asset", "loanet-input", "gsd-137")
_FEW_RECORDS, _REPEATED_TO = 10_000, 100_000

Loader = Callable[[Warehouse, Format, Path], float]
"""Loads a file, and gives the seconds that count."""


def measure(bench: Bench) -> Iterator[Result]:
    for name, path in _files(bench):
        loaders: dict[str, Loader] = {OURS: _clearday, LIMIT: _ready_bytes}
        if name in _KNOWN_TO_PLAIN:
            loaders[PLAIN] = _peer(plain_python.load)
        if name == NSCC:
            loaders[PANDAS] = _peer(pandas_fwf.load)
            if shutil.which("pgloader"):
                loaders["pgloader"] = _peer(pgloader.load)
            else:
                print("  pgloader is not installed, so it is left out", file=sys.stderr)
        count, seconds = _compare(bench, get_format(name), path, loaders)
        bench.rates[name] = {loader: count / taken for loader, taken in seconds.items()}
        yield Result(
            f"Load of {count:,} {name} records, against the limit",
            seconds[OURS] / seconds[LIMIT],
            1.5,
            "; ".join(f"{loader} {taken:.2f} s" for loader, taken in seconds.items()),
        )


def _files(bench: Bench) -> Iterator[tuple[str, Path]]:
    yield NSCC, next(bench.files(records=bench.scaled(NSCC_RECORDS), only=[NSCC]).iterdir())
    size = bench.scaled(growth.RECORDS)
    for formats in growth.SERVICES:
        folder = bench.files(records=size, only=formats)
        for name in formats:
            if name != NSCC:
                parts = folder.glob(f"{name.replace('-', '_')}_*")
                yield name, _not_too_small(bench, max(parts, key=lambda file: file.stat().st_size))
    yield "book-trades", books.usual_book(bench.folder, size)


def _not_too_small(bench: Bench, path: Path) -> Path:
    """A summary has few records however large the day, and would time only a file's fixed cost."""
    with open_file(path, ReadOptions()) as opened:
        chunks, format_ = list(opened.chunks()), opened.format
    if sum(chunk.frame.height for chunk in chunks) >= bench.scaled(_FEW_RECORDS):
        return path
    records = [
        Record(chunk.layout, {name: row[name] for name in row if name in chunk.layout.fields})
        for chunk in chunks
        for row in chunk.frame.iter_rows(named=True)
    ]
    sent = datetime.combine(LAST_DAY, time(20))
    repeated = islice(cycle(records), bench.scaled(_REPEATED_TO))
    return Delivery(bench.folder, format_, sent).write(repeated)[0]


def _compare(
    bench: Bench, format_: Format, path: Path, loaders: dict[str, Loader]
) -> tuple[int, dict[str, float]]:
    """Each loader's fastest time, taken in turns, as other work on a machine only slows."""
    seconds: dict[str, float] = {}
    totals = {}
    for name, loader in [*loaders.items()] * 2 + [(OURS, _clearday), (LIMIT, _ready_bytes)]:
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
