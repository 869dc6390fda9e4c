"""Looks for signs that a table is not whole, which has no trailer to say so."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import product

import polars as pl

from clearday.layouts import Field
from clearday.tables.asides import TOTAL
from clearday.tables.cells import CellReader
from clearday.tables.problems import CellError
from clearday.tables.sheets import Cell
from clearday.tables.table import Table, is_figure, texts_in

_EXACT = pl.Decimal(38, 6)
_HALF_A_CENT = Decimal("0.005")
_MOST_SIDES = 6
_MOST_TOTALS = 100


def doubt_of(totals: "Totals", last_cell: "LastCell", last_row: int | None) -> str | None:
    """`last_row` is the number of the file's last row, if that is data."""
    doubts = list(totals.doubts())
    doubts += [(last_row, doubt) for doubt in last_cell.doubts()] if last_row else []
    return next((f"The file may be cut short. Row {row:,}: {why}." for row, why in doubts), None)


def _adds_up(field: Field) -> bool:
    is_money = field.kind == "money" or (field.kind == "implied" and "amount" in field.name)
    return "price" not in field.name if is_money else field.name == "quantity"


class LastCell:
    """A transfer that stops in the file's last cell leaves a row that looks whole."""

    def __init__(self, table: Table, fields: Sequence[Field]) -> None:
        self._table, self.index = table, len(table.headings) - 1
        fields = [field for field in fields if table.columns.get(field.name) == self.index]
        self._field = fields[0] if fields and table.sheet.file else None
        self._sizes: set[int] = set()
        """Of the cells before the last: a number's decimals, or a code's or date's length."""
        self._last: list[int] = []
        self._count = 0

    def take(self, texts: pl.Series) -> None:
        """The column's cells in some rows of data."""
        if not self._field or (self._field.kind == "text" and self._field.name != "cusip"):
            return
        texts = texts.fill_null("")
        if not self._field.is_label:
            texts = texts.str.extract(r"[.,](\d*)\D*$").fill_null("")
        sizes = texts.str.len_chars()
        self._sizes |= {*self._last, *sizes[:-1].unique()}
        self._last, self._count = sizes[-1:].to_list(), self._count + sizes.len()

    def doubts(self) -> Iterator[str]:
        if not self._field or not self._sizes or self._last[0] >= min(self._sizes):
            return
        is_regular = len(self._sizes) == 1 and self._count > 2
        is_unended = self._lacks_line_end()
        heading = self._table.headings[-1]
        if not self._field.is_label and (is_unended or is_regular):
            yield f"Its {heading} lacks decimals that every other row has"
        elif is_unended and is_regular and not self._field.words:
            yield f"Its {heading} is shorter than that of every other row, and no line end follows"

    def _lacks_line_end(self) -> bool:
        file = self._table.sheet.file
        assert file
        with file.open() as stream:
            stream.seek(max(0, file.size - 4))
            return not stream.read().rstrip(b"\0\x1a").endswith((b"\n", b"\r"))


class Totals:
    """Holds the totals at a table's foot against its money and quantities."""

    def __init__(self, table: Table, fields: Sequence[Field], cells: CellReader) -> None:
        self._table, self._cells = table, cells
        self.fields = {f.name: f for f in fields if f.name in table.columns and _adds_up(f)}
        self._sums: dict[tuple[str, bool, bool], defaultdict[object, Decimal]] = {}
        """By column, whether signed, and whether of the last section alone; then by side."""
        self._unreadable: set[str] = set()
        self._totals: list[tuple[int, Sequence[Cell]]] = []
        self._count = self._last_row = self._section_start = 0

    def take_aside(self, number: int, cells: Sequence[Cell]) -> None:
        words = [text for text in texts_in(cells) if text and not is_figure(text)]
        if any(map(TOTAL.search, words)) or not words:
            self._totals = [*self._totals[-_MOST_TOTALS:], (number, cells)]

    def take(self, records: pl.DataFrame) -> None:
        """After the asides of their block."""
        self._count, self._last_row = self._count + records.height, records["record_number"][-1]
        if above := [number for number, _ in self._totals if number < self._last_row]:
            self._totals, self._section_start = self._totals[len(above) :], above[-1]
            self._sums = {key: sums for key, sums in self._sums.items() if not key[2]}
        self._unreadable.update(records["undecodable"].drop_nulls().explode().unique())
        side = pl.col("side") if "side" in records.columns else pl.lit("")
        is_last = pl.col("record_number") > self._section_start
        if not (names := list(self.fields.keys() - self._unreadable)):
            return
        numbers = pl.col(names).cast(_EXACT, strict=False)
        sums = (
            records.select(numbers, side=side, in_last=is_last)
            .group_by("side", "in_last")
            .agg(pl.col(names).sum(), pl.col(names).abs().sum().name.prefix("absolute "))
        )
        for row, name, is_signed in product(sums.rows(named=True), names, (True, False)):
            for of_last in {False, row["in_last"]}:
                by_side = self._sums.setdefault((name, is_signed, of_last), defaultdict(Decimal))
                by_side[row["side"]] += row[name if is_signed else f"absolute {name}"]

    def doubts(self) -> Iterator[tuple[int, str]]:
        for name in (name for name in self.fields if name not in self._unreadable):
            stated = dict(self._stated(name))
            # Several totals may be a part each, as of buys and of sells.
            claims = [*stated.values(), sum(stated.values()), sum(map(abs, stated.values()))]
            if stated and not any(self._is_a_sum(name, Decimal(claim)) for claim in claims):
                total = f"The total of {self._table.heading_of(name)} is {stated[max(stated)]:,f}"
                rows = sum(self._sums.get((name, True, False), {}).values(), Decimal(0))
                yield max(stated), f"{total}, but the rows add up to {rows.normalize():,f}"

    def _stated(self, name: str) -> Iterator[tuple[int, Decimal]]:
        for number, cells in self._totals:
            with suppress(IndexError, CellError):
                value = self._cells.value(self.fields[name], cells[self._table.columns[name]])
                if isinstance(value, Decimal):
                    yield number, value

    def _is_a_sum(self, name: str, claim: Decimal) -> bool:
        """With or without signs, or net of the sides. Each row may have been rounded."""
        for (column, *_), by_side in self._sums.items():
            parts = list(by_side.values())
            parts = parts if len(parts) <= _MOST_SIDES else [sum(parts, Decimal(0))]
            for signs in product((1, -1), repeat=len(parts)) if column == name else ():
                total = sum(sign * part for sign, part in zip(signs, parts, strict=True))
                if abs(total - claim) <= _HALF_A_CENT * self._count:
                    return True
        return not self._count and not claim
