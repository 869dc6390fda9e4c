"""Slices each record, converts each field, and hands the rows to psycopg's COPY."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, time
from decimal import Decimal
from functools import partial
from pathlib import Path

from clearday.layouts import Field, Format, Layout
from clearday.warehouse import Connection

_BATCH = 10_000
_CONVERTERS: dict[str, Callable[[str], object]] = {
    "int": int,
    "money": lambda text: Decimal(text.replace(",", "")),
    "comma_decimal": lambda text: Decimal(text.replace(",", ".")),
    "flag": lambda text: text == "Y",
    "date_ymd": lambda t: date(int(t[:4]), int(t[4:6]), int(t[6:])) if int(t) else None,
    "date_mdy": lambda t: date(int(t[4:]), int(t[:2]), int(t[2:4])) if int(t) else None,
    "date_mdy_slash": lambda t: date(int(t[6:]), int(t[:2]), int(t[3:5])),
    "time_hms": time.fromisoformat,
}


def load(connection: Connection, format_: Format, path: Path) -> None:
    by_id = {layout.id or "": layout for layout in format_.details.values()}
    id_field = next(iter(by_id.values())).fields.get("record_id")
    id_slice = slice(id_field.start - 1, id_field.end) if id_field else slice(0)
    plans = {key: [_plan(field) for field in _fields(layout)] for key, layout in by_id.items()}
    is_mro = format_.framing == "mro"
    batches: dict[str, list[list[object]]] = defaultdict(list)
    with connection.transaction():
        for number, record, extra in _mro_records(path) if is_mro else _lines(path):
            if (key := record[id_slice]) not in plans:
                continue  # a header or trailer
            row: list[object] = [1, number, record.rstrip(), *extra]
            for where, convert in plans[key]:
                text = record[where].strip()
                row.append(convert(text) if text else None)
            batches[key].append(row)
            if len(batches[key]) == _BATCH:
                _copy(connection, by_id[key], batches.pop(key))
        for key, rows in batches.items():
            _copy(connection, by_id[key], rows)


def _fields(layout: Layout) -> list[Field]:
    return [field for field in layout.fields.values() if field.column_type]


def _plan(field: Field) -> tuple[slice, Callable[[str], object]]:
    offset = 240 if field.in_overflow else 0
    where = slice(offset + field.start - 1, offset + field.end)
    if field.kind == "implied":
        return where, lambda text: Decimal(text).scaleb(-field.scale)
    return where, _CONVERTERS.get(field.kind, _price if field.column_type == "numeric" else str)


def _price(text: str) -> Decimal:
    if "/" not in text:
        return Decimal(text.replace(",", ""))
    *whole, fraction = text.lstrip("-").replace("-", " ").split()
    above, below = fraction.split("/")
    size = sum(map(Decimal, whole), Decimal(above) / Decimal(below))
    return -size if text.startswith("-") else size


def _lines(path: Path) -> Iterator[tuple[int, str, tuple[str, ...]]]:
    with path.open(encoding="latin-1") as file:
        for number, line in enumerate(file, start=1):
            yield number, line, ()


def _mro_records(path: Path) -> Iterator[tuple[int, str, tuple[str, ...]]]:
    """Joins segments, and puts an overflow's 240 bytes after its main record's."""
    start, text, waiting = 0, "", None
    with path.open(encoding="latin-1", newline="") as file:
        file.read(2048)
        for number, segment in enumerate(iter(partial(file.read, 2048), ""), start=2):
            if segment.startswith("TRAIL"):
                return
            location, data = segment[15], segment[: int(segment[5:10])]
            start, text = (number, data) if location in "13" else (start, text + data[16:])
            if location not in "23":
                continue
            if text[239] == "1":
                waiting = start, text
            elif text[239] == "2" and waiting:
                yield waiting[0], waiting[1][:240] + text[:240], (waiting[1][240:].rstrip(),)
            else:
                yield start, text[:240], (text[240:].rstrip(),)


def _copy(connection: Connection, layout: Layout, rows: list[list[object]]) -> None:
    extra = ["print_image"] if layout.framing == "mro" else []
    names = ["load_id", "record_number", "raw", *extra, *(f.name for f in _fields(layout))]
    columns = ", ".join(f'"{name}"' for name in names)
    statement = f"copy staging.{layout.table_name} ({columns}) from stdin"
    with connection.cursor().copy(statement) as copy:
        for row in rows:
            copy.write_row(row)
