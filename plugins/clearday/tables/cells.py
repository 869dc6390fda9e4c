"""One cell to the typed value of a field."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache

import polars as pl
from stdnum import cusip, isin

from clearday.core.text import bare
from clearday.layouts import Field
from clearday.tables.dates import (
    DateOrder,
    date_orders_in,
    parse_date,
    parse_time,
    parse_timestamp,
    split_timestamp,
    without_time,
)
from clearday.tables.numbers import decimal_marks_in, from_float, parse_number, shapes
from clearday.tables.problems import CellError
from clearday.tables.sheets import TOO_COARSE, UNCOMPUTED, Cell
from clearday.tables.table import Table

_FLAGS = dict.fromkeys(("true", "t", "yes", "y", "1"), True)
_FLAGS |= dict.fromkeys(("false", "f", "no", "n", "0"), False)
_NO_VALUE = {"null", "none", "nan", "nat", "na", "n/a", "\\n"}
_PERCENTAGES = {"rebate_rate", "margin_percent", "dividend_rate"}
_DECIMALS = {"money": 2, "comma_decimal": 4, "decimal": 4, "percent": 4}
"""How many a number in scientific notation must show, to be taken as whole."""
_IN_CAPITALS = ("isin_country", "option_symbol")
_FIRM_NUMBERS = ("_id", "_introducing_broker")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?]|#+)")
_SHORTENED = re.compile(r"\d(?:[.,]\d+)?E\+\d+|\d[.,]\d+E\d+", re.IGNORECASE)  # 3.78E+07
_MADE_A_NUMBER = re.compile(r"\d{4,}\.0|[1-9]\d{0,2}(?:,\d{3})+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


class CellReader:
    """Reads the cells of one table. Its other cells settle a value that reads two ways."""

    def __init__(self, table: Table, fields: Iterable[Field], order: DateOrder | None) -> None:
        self._table = table
        self._fields = list(fields)
        self._stated_order = order
        self._decimal_marks = cache(lambda: decimal_marks_in(self._number_shapes()))
        self._date_orders = cache(lambda: date_orders_in(self._dates()))

    def value(self, field: Field, cell: Cell) -> object:
        text = _as_text(cell)
        if text == UNCOMPUTED:
            raise CellError("is a formula with no result. Open the workbook and save it again")
        if text == TOO_COARSE:
            raise CellError("is too large for its column's float type. Use float64 or Decimal")
        if _SPREADSHEET_ERROR.fullmatch(text):
            raise CellError("is a spreadsheet's error")
        if field.column_type == "text":
            return _text(field, text, cell) or None
        if not text or text.lower() in _NO_VALUE:
            return None
        match field.column_type:
            case "boolean":
                return _flag(text)
            case "time":
                return parse_time(text)
            case "timestamp":
                return parse_timestamp(text, self._date_order)
            case "date" if field.is_cell:
                return parse_date(without_time(text), self._date_order)
            case "date":
                is_open_term = field.kind == "date_mdy" and not text.strip("0")
                return None if is_open_term else parse_date(text, self._date_order)
        return self._number(field, text) if isinstance(cell, str) else _typed_number(cell, text)

    def _number(self, field: Field, text: str) -> Decimal:
        is_rate = field.kind == "percent" or field.name in _PERCENTAGES
        digits = text.removesuffix("%") if is_rate else text
        decimals = _DECIMALS.get(field.kind, field.scale)
        return parse_number(digits, decimals, lambda: self._decimal_mark(field, text))

    def _date_order(self) -> DateOrder | None:
        if self._stated_order:
            return self._stated_order
        return next(iter(orders)) if len(orders := self._date_orders()) == 1 else None

    def _decimal_mark(self, field: Field, text: str) -> str | None:
        if marks := self._decimal_marks():
            return next(iter(marks)) if len(marks) == 1 else None
        # With nothing to go by, a table is American, unless it has the semicolons that come with
        # decimal commas, or the comma may have been copied from a CBRS file.
        may_be_copied = field.kind == "comma_decimal" and "," in text
        return None if self._table.sheet.delimiter == ";" or may_be_copied else "."

    def _dates(self) -> Iterator[str]:
        for texts in self._texts("date", "timestamp"):
            yield from (split_timestamp(text)[0] for text in texts.unique())

    def _number_shapes(self) -> Iterator[str]:
        for texts in self._texts("numeric", "bigint"):
            yield from shapes(texts).unique()

    def _texts(self, *column_types: str) -> Iterator[pl.Series]:
        names = {field.name for field in self._fields if field.column_type in column_types}
        return (texts.str.strip_chars("% ") for texts in self._table.texts_of(names))


def plain_text(field: Field) -> str | None:
    """A pattern for the cells of a table's column that are their own value."""
    if field.name == "cusip" and field.column_type == "text":
        return "^[0-9A-Z]{9}$"
    if field.kind in ("text", "account") and field.name not in _IN_CAPITALS:
        return "^(?:[A-Za-z](?:[ -~]*[!-~])?|[0-9][-/:_0-9A-Za-z]*)$"
    return None


def word_key(cell: Cell) -> str:
    """The same for `Buy` and `BUY`, and for `0777` and the number 777."""
    text = _identifier(str("" if cell is None else cell).strip())
    return str(int(text)) if re.fullmatch("[0-9]{1,40}", text) else bare(text) or text


def _as_text(cell: Cell) -> str:
    match cell:
        case None:
            return ""
        case str() if cell.isascii():
            return cell.strip()
        case str():
            return unicodedata.normalize("NFC", cell).translate(_INVISIBLE).strip()
        case bool():
            return str(cell).upper()
        case int() | float():
            return f"{from_float(cell):f}"
        case Decimal():  # a frame gives a whole column one scale
            return re.sub(r"\.0*$|(\.\d*[1-9])0+$", r"\1", f"{cell:f}")
        case datetime() if cell.year <= 1900:  # a time, on a spreadsheet's day zero
            return cell.time().isoformat()
    return str(cell)


def _typed_number(cell: Cell, text: str) -> Decimal:
    if type(cell) not in (int, float, Decimal):
        raise CellError("is not a number")
    return Decimal(text)


def _flag(text: str) -> bool:
    if text.lower() not in _FLAGS:
        raise CellError("is neither yes nor no")
    return _FLAGS[text.lower()]


def _text(field: Field, text: str, cell: Cell) -> str:
    if isinstance(cell, date | time):
        raise CellError("was made a date by a spreadsheet. Make the column text, and type it again")
    if isinstance(cell, bytes | list | tuple | set | dict):
        raise CellError("is not text")
    if _SHORTENED.fullmatch(text):
        raise CellError("was shortened by a spreadsheet. Make the column text, and type it again")
    if field.name == "cusip":
        return _cusip(_identifier(text))
    if field.kind == "code" or (field.name.endswith(_FIRM_NUMBERS) and not field.is_cell):
        return _code(field, _identifier(text))
    if field.name in _IN_CAPITALS:
        return text.upper()
    if _MADE_A_NUMBER.fullmatch(text):
        raise CellError("was made a number on its way here. Make the column text")
    return text.replace("\xa0", " ")


def _code(field: Field, text: str) -> str:
    """A word that stands for no code is left to the edits, if it can be written at all."""
    if field.words and text:
        key = bare(text) or text
        for word, code in field.words:
            if key == (bare(word) or word):
                return code
        if len(text) > field.width and not field.is_cell:
            words = ", ".join(word for word, _ in field.words)
            raise CellError(f"is neither a code nor one of the words {words}")
    return text.zfill(field.scale if field.is_cell else field.width) if text.isdigit() else text


def _identifier(text: str) -> str:
    """Takes off a spreadsheet's apostrophe, and the `.0` that a program adds to a number."""
    text = text.removeprefix("'").upper()
    return text.removesuffix(".0") if re.fullmatch(r"\d+\.0", text) else text


def _cusip(text: str) -> str:
    if re.fullmatch("[A-Z]{2}[0-9A-Z]{9}[0-9]", text):
        if isin.calc_check_digit(text[:11]) != text[11]:
            raise CellError("is no ISIN: its check digit is wrong")
        if not cusip.is_valid(text[2:11]):
            raise CellError("is an ISIN that holds no CUSIP")
        return text[2:11]
    if not text.isdigit() or len(text) >= 9:
        return text
    if not cusip.is_valid(text.zfill(9)):
        raise CellError("is too short for a CUSIP, and leading zeros do not make it one")
    return text.zfill(9)
