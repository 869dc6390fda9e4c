"""Writes a query's result in each form that `sql` offers, a row at a time."""

import codecs
import csv
import json
import re
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from typing import Any, BinaryIO

from rich.cells import cell_len

from clearday.core.text import FORMULA_START, as_json, as_text, counted, visible
from clearday.reports.result import Result

_ROWS_MEASURED = 1000
_FORMULA = re.compile(FORMULA_START)


def write_jsonl(result: Result, out: BinaryIO) -> None:
    encode = json.JSONEncoder(default=as_json).encode
    for row in result.rows:
        out.write(f"{encode(dict(zip(result.columns, row, strict=True)))}\n".encode())


def write_csv(result: Result, out: BinaryIO) -> None:
    shown = visible if out.isatty() else str
    writer = csv.writer(codecs.getwriter("utf-8")(out))
    for row in chain([result.columns], result.rows):
        writer.writerow([shown(_csv_cell(value)) for value in row])


def _csv_cell(value: object) -> str:
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else as_text(value)


def write_xlsx(result: Result, out: BinaryIO) -> None:
    from clearday.reports.workbook import write_workbook

    write_workbook([("Result", result)], out)


def write_table(result: Result, out: BinaryIO) -> None:
    """Columns are as wide as the first rows need. Too wide for the screen, a row is a block."""
    rows = iter(result.rows)
    first = list(islice(rows, _ROWS_MEASURED))
    columns = list(zip(result.columns, *first, strict=True))
    widths = [max(cell_len(_cell(value)) for value in column) for column in columns]
    if first and out.isatty() and sum(widths) + 2 * len(widths) - 2 > _screen_width():
        lines = _blocks(result.columns, chain(first, rows))
    else:
        numeric = [any(map(_is_number, column)) for column in columns]
        lines = _grid(result.columns, chain(first, rows), widths, numeric)
    out.writelines(f"{line.rstrip()}\n".encode() for line in lines)


def _screen_width() -> int:
    return shutil.get_terminal_size().columns


def _cell(value: object) -> str:
    return visible(as_text(value))


def _is_number(value: object) -> bool:
    return isinstance(value, int | Decimal) and not isinstance(value, bool)


def _grid(
    names: list[str], rows: Iterable[Sequence[Any]], widths: list[int], numeric: list[bool]
) -> Iterator[str]:
    def line(row: Sequence[Any]) -> str:
        cells = []
        for cell, width, is_numeric in zip(map(_cell, row), widths, numeric, strict=True):
            padding = " " * (width - cell_len(cell))
            cells.append(padding + cell if is_numeric else cell + padding)
        return "  ".join(cells)

    yield line(names)
    yield line(["─" * width for width in widths])
    total = 0
    for row in rows:
        total += 1
        yield line(row)
    yield f"({counted(total, 'row')})"


def _blocks(names: list[str], rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    width = max(map(len, names))
    for number, row in enumerate(rows, 1):
        yield f"── Row {number:,} ".ljust(min(_screen_width(), 60), "─")
        for name, value in zip(names, row, strict=True):
            yield f"{visible(name):{width}}  {_cell(value)}"


WRITERS: dict[str, Callable[[Result, BinaryIO], None]] = {
    "table": write_table,
    "jsonl": write_jsonl,
    "csv": write_csv,
    "xlsx": write_xlsx,
}
