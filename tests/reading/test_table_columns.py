"""Whole columns and blocks of lines read just as their cells and rows do one by one."""

import io

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clearday.layouts import Field
from clearday.reading.table.blocks import BlockSize, TextBlock, blocks_of
from clearday.reading.table.columns import ColumnReader
from clearday.tables.cells import CellReader
from clearday.tables.delimited import delimited_sheets
from clearday.tables.problems import TableError
from clearday.tables.sheets import TableFile
from clearday.tables.table import Table


def joined(*pieces, most):
    return st.lists(st.sampled_from(pieces), max_size=most).map("".join)


NUMBERS = st.tuples(
    st.sampled_from(["", "", "-", "(", "$", "-$", "+", " ", "USD ", "'", "#"]),
    joined(*"0015", "000", "234", ",", ".", ",000", ".50", " ", "9" * 17, "E", "E+", "\0", most=6),
    st.sampled_from(["", "", "", ")", "-", "%", " ", "\n", " DR", "CR", "MM", "00000000001"]),
).map("".join)
TEXTS = joined(*"Aa01 .,'#-é\t\xa0", "E+07", "3783310", ".0", "#N/A", ",000", "9128283R9", most=4)


def sheet_of(text, delimiter=","):
    sheets = delimited_sheets(TableFile("t", lambda: io.BytesIO(text.encode())))
    return next(sheet for sheet in sheets if sheet.delimiter == delimiter)


@pytest.mark.parametrize("proof", ["", "1.5", "1,5", "1.5\n1,5"])
@settings(max_examples=10)
@given(numbers=st.lists(NUMBERS, min_size=20), texts=st.lists(TEXTS, min_size=20))
def test_a_column_reads_as_its_cells(proof, numbers, texts):
    kinds = [("x", kind, numbers) for kind in ("int", "money", "percent")]
    for name, kind, cells in [*kinds, ("x", "text", texts), ("cusip", "text", texts)]:
        field = Field(name, 1, 1, kind, is_cell=True)
        table = Table("t", sheet_of(f"x\n{proof}", ";"), 1, [name], {name: 0})
        reader = ColumnReader(field, CellReader(table, [field], None), {})
        read = reader.read(TextBlock(2, pl.DataFrame([cells])), 0)
        assert read.rows() == list(map(reader.read_cell, cells))


CELLS = st.one_of(
    st.sampled_from(["a", "", " b ", '"c,d"', '"e""f"', '""', "é", "it's"]),
    st.sampled_from(["a", "1"]),
    joined(*"a,\"' =\r\n\0\x1a\ufeff", '"a\nb"', '="01"', "'=x", most=3),
)
LINES = st.tuples(CELLS, CELLS, st.sampled_from(["\n", "\n", "\r\n", "\r", ",\n", ""]))


def outcome(rows):
    try:
        return [(number, [cell.lstrip(" ") for cell in cells]) for number, cells in rows]
    except TableError as error:
        return str(error)


@settings(max_examples=200)
@given(lines=st.lists(LINES, max_size=5), size=st.integers(1, 3))
def test_blocks_have_the_rows_and_faults_that_the_csv_module_finds(lines, size):
    sheet = sheet_of("x,y\n" + "".join(f"{one},{other}{end}" for one, other, end in lines))
    blocks = blocks_of(sheet, 1, BlockSize(size))
    in_blocks = ((n, block.row(at)) for block in blocks for at, n in enumerate(block.numbers))
    assert outcome(in_blocks) == outcome(each for each in enumerate(sheet.rows(), 1) if each[0] > 1)


def test_ordinary_lines_are_not_read_row_by_row():
    [block] = blocks_of(sheet_of('x,y\r\n"1,500.00", it\'s\r\n,\r\n'), 1, BlockSize())
    assert isinstance(block, TextBlock)
