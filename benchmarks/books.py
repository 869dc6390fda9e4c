"""What a book adds to a run, against as many NSCC trades that are loaded already."""

import time
from collections.abc import Iterator
from datetime import time as clock
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import polars as pl
from stdnum import cusip

from benchmarks.bench import LAST_DAY, NSCC, NSCC_RECORDS, Bench, Result
from benchmarks.peers import pandas_merge
from clearday.layouts import get_format
from clearday.warehouse import scalar
from clearday.writing.encoding import Record, encode_file

_SETTLES = LAST_DAY.replace(day=LAST_DAY.day + 1)
_ROW = pl.int_range(pl.len())


class _Shape(NamedTuple):
    name: str
    cusips: int
    contras: int
    references: pl.Expr


_USUAL = _Shape("usual", 2_000, 50, _ROW)
_AWKWARD = (
    _Shape("one CUSIP and contra", 1, 1, _ROW),
    _Shape("one reference", 2_000, 50, _ROW * 0),
)


class _Files(NamedTuple):
    clearing: Path
    book: Path
    house_table: Path


class _Runs(NamedTuple):
    files: _Files
    clearing: float
    """Seconds of CPU."""
    book: float
    break_count: int


def measure(bench: Bench) -> Iterator[Result]:
    size = bench.scaled(NSCC_RECORDS)
    fixed = min((_run(bench, _USUAL, 20) for _ in range(3)), key=lambda runs: runs.book)

    def added(runs: _Runs) -> float:
        return runs.book - fixed.book

    usual = _run(bench, _USUAL, size)
    of_clearing = usual.clearing - fixed.clearing
    start = time.process_time()
    if pandas_merge.count_breaks(usual.files.book, usual.files.house_table) != usual.break_count:
        raise RuntimeError("pandas finds other breaks.")
    yield Result(
        f"Added CPU of a book of {size:,} trades, against loading as many NSCC records",
        added(usual) / of_clearing,
        2,
        f"{added(usual):.1f} s against {of_clearing:.1f} s; "
        f"a pandas merge of the two tables {time.process_time() - start:.1f} s",
    )
    for shape in (_USUAL, *_AWKWARD):
        large = usual if shape is _USUAL else _run(bench, shape, size)
        tenth = _run(bench, shape, size // 10)
        yield Result(
            f"Ten times the book, {shape.name}: added CPU",
            added(large) / added(tenth),
            11,
            f"{added(large):.1f} s; a tenth {added(tenth):.1f} s",
        )


def usual_book(folder: Path, size: int) -> Path:
    return _write(folder / "books", _USUAL, size).book


def _run(bench: Bench, shape: _Shape, size: int) -> _Runs:
    files = _write(bench.folder / "books", shape, size)
    with bench.warehouse() as warehouse:
        clearing = bench.cpu_of_steps(warehouse, files.clearing)
        book = bench.cpu_of_steps(warehouse, files.book)
        with warehouse.connect() as connection:
            breaks = scalar(connection, "select count(*) from marts.fct_book_breaks")
    return _Runs(files, clearing, book, breaks)


def _write(folder: Path, shape: _Shape, size: int) -> _Files:
    """Of each thousand trades, the book has one with another amount and one with another name."""
    folder.mkdir(exist_ok=True)
    names = (f"nscc_{LAST_DAY}.dat", f"book_{LAST_DAY}.csv", "house.csv")
    files, trades = _Files(*(folder / name for name in names)), _trades(shape, size)
    with files.clearing.open("wb") as file:
        records = map(_submission, trades.iter_rows(named=True))
        file.writelines(encode_file(get_format(NSCC).latest, records))
    trades.write_csv(files.house_table)
    is_renamed = _ROW % 1000 == 1
    trades.with_columns(
        amount=pl.col("amount") + (_ROW % 1000 == 0).cast(pl.Int8) + is_renamed.cast(pl.Int8),
        reference=pl.when(is_renamed).then("X" + pl.col("reference")).otherwise("reference"),
    ).sample(fraction=1, shuffle=True, seed=1).write_csv(files.book)
    return files


def _trades(shape: _Shape, size: int) -> pl.DataFrame:
    issues = (f"{3_783_310 + n:08}" for n in range(shape.cusips))
    cusips = pl.Series([issue + cusip.calc_check_digit(issue) for issue in issues])
    quantity = (_ROW.hash(1) % 5_000 + 1).cast(pl.Int64)
    return pl.DataFrame(height=size).select(
        service=pl.lit("NSCC"),
        reference="N" + shape.references.cast(pl.String).str.zfill(10),
        side=pl.when(_ROW.hash(2) % 2 == 0).then(pl.lit("Buy")).otherwise(pl.lit("Sell")),
        cusip=pl.lit(cusips).gather(_ROW.hash(3) % shape.cusips),
        quantity=quantity,
        amount=quantity * Decimal("18.25"),
        trade_date=LAST_DAY,
        settlement_date=_SETTLES,
        contra_id=(_ROW.hash(4) % shape.contras + 700).cast(pl.String).str.zfill(4),
    )


def _submission(trade: dict[str, object]) -> Record:
    is_buy = trade["side"] == "Buy"
    terms = {name: trade[name] for name in ("cusip", "quantity", "trade_date", "settlement_date")}
    return Record(
        get_format(NSCC).details["detail"],
        terms
        | {
            "submitter_id": "0501",
            "description": "TRADE",
            "xref": trade["reference"],
            "submitter_side": "1" if is_buy else "2",
            "buyer_id": "0501" if is_buy else trade["contra_id"],
            "seller_id": trade["contra_id"] if is_buy else "0501",
            "buy_introducing_broker": "ABCD",
            "sell_introducing_broker": "WXYZ",
            "stock_or_bond": "S",
            "price": Decimal("18.25"),
            "trade_time": clock(10, 15),
            "market": "8",
            "currency": "USD",
        },
    )
