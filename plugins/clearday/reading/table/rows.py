"""Sorts a block's rows, with a look of their own at only the few that need it."""

from collections.abc import Iterator, Sequence
from itertools import chain

import polars as pl

from clearday.reading.table.blocks import Block
from clearday.tables.asides import ENOUGH_LABELS, NOT_DATA, Kind, RowSorter
from clearday.tables.merges import MergedRow
from clearday.tables.sheets import Cell
from clearday.tables.table import Table


def sorted_rows(
    table: Table, sorter: RowSorter, block: Block
) -> Iterator[tuple[int, Sequence[Cell], Kind]]:
    """By their places. Those that are not given are plain rows of data."""
    place = 0
    for unusual in chain([0], _unusual(table, sorter, block)):
        while place < len(block.numbers) and (place <= unusual or sorter.latest is not Kind.DATA):
            place = max(place, unusual) if sorter.latest is Kind.DATA else place
            cells = block.row(place)
            yield place, cells, sorter.kind_of(block.numbers[place], cells)
            place += 1


def _unusual(table: Table, sorter: RowSorter, block: Block) -> list[int]:
    """The rows that may be blank, shifted or no data."""
    start = min(table.columns.values())
    headings = [text for row in table.heading_rows for text in row if text]
    is_unusual = ~block.texts(start).str.contains("[0-9A-Za-z]") | (block.widths > table.width)
    for index in range(start + 1):  # one of these is the row's first cell
        text = block.texts(index).fill_null("").str.strip_chars()
        is_unusual |= text.is_in(headings) | text.str.contains(f"{NOT_DATA.pattern}|total")
    if sorter.securities:
        indexes = sorter.labels[:ENOUGH_LABELS]
        is_filled = (block.texts(at).str.contains("[!-~]").alias(str(at)) for at in indexes)
        is_unusual |= pl.DataFrame(list(is_filled)).sum_horizontal() < 2
        for at in indexes:
            text = block.texts(at).fill_null("")
            is_unusual |= text.str.contains_any(["total"], ascii_case_insensitive=True)
    if not table.sheet.delimiter:
        places = range(len(block.numbers))
        is_unusual |= pl.Series(isinstance(block.row(at), MergedRow) for at in places)
    return is_unusual.fill_null(True).arg_true().to_list()
