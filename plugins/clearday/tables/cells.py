"""One cell to the typed value of a field."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from datetime import date, datetime, time
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, partial

from stdnum import cusip, isin

from clearday.core.text import bare
from clearday.layouts import Field
from clearday.tables import dates, numbers
from clearday.tables.dates import DateOrder
from clearday.tables.problems import CellError
from clearday.tables.sheets import TOO_COARSE, UNCOMPUTED, Cell, ShownInCents
from clearday.tables.table import Table

_FLAGS = dict.fromkeys(("true", "t", "yes", "y", "1"), True)
_FLAGS |= dict.fromkeys(("false", "f", "no", "n", "0"), False)
_NO_VALUE = {"null", "none", "nan", "nat", "na", "n/a", "\\n", "-", "--"}
_PERCENTAGES = {"rebate_rate", "margin_percent", "dividend_rate"}
_DECIMALS = {"money": 2, "comma_decimal": 4, "decimal": 4, "percent": 4}
"""How many a number in scientific notation must show, to be taken as whole."""
_WIDE_KINDS = ("comma_decimal", "decimal", "percent")
IN_CAPITALS = ("isin_country", "option_symbol")
_FIRM_NUMBERS = ("_id", "_introducing_broker")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?]|#+)")
_SHORTENED = re.compile(r"\d(?:[.,]\d+)?E\+\d+|\d[.,]\d+E\d+", re.IGNORECASE)  # 3.78E+07
_MADE_A_NUMBER = re.compile(r"\d{4,}\.0|[1-9]\d{0,2}(?:(?:[,\xa0\u202f]\d{3})+|(?:\.\d{3}){2,})")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


class CellReader:
    """Reads the cells of one table. Its other cells settle a value that reads two ways."""

    def __init__(self, table: Table, fields: Iterable[Field], order: DateOrder | None) -> None:
        self._table = table
        self._fields = list(fields)
        self._stated_order = order
        self._decimal_marks = cache(lambda: numbers.decimal_marks_in(self._numbers()))
        self._date_orders = cache(lambda: dates.date_orders_in(self._dates()))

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
                return dates.parse_time(text)
            case "timestamp":
                return dates.parse_timestamp(text, self._date_order)
            case "date" if field.kind == "date_mdy" and not text.strip("0"):  # an open term
                return None
            case "date":
                return dates.parse_timestamp(text, self._date_order).date()
        decimals = _DECIMALS.get(field.kind, field.scale)
        if isinstance(cell, str):
            number = self._number(field, text, decimals)
        elif isinstance(cell, bool) or not isinstance(cell, int | float | Decimal):
            raise CellError("is not a number")
        elif isinstance(cell, ShownInCents) and field.is_cell and field.kind == "money":
            return Decimal(text).quantize(Decimal("0.01"), ROUND_HALF_UP)
        else:
            number = Decimal(text)
        return numbers.without_noise(number, decimals, field.kind in _WIDE_KINDS)

    def _number(self, field: Field, text: str, decimals: int) -> Decimal:
        if field.kind == "percent" or field.name in _PERCENTAGES:
            text = re.sub(r" ?%(?=\)?$)", "", text)
        elif field.is_cell and any("currency" in name for name in self._table.columns):
            text = re.sub("[€£¥]", "$", text)  # the row itself says which
        is_quantity = "quantity" in field.name or field.kind in ("int", "decimal")
        mark = partial(self._decimal_mark, field, text)
        return numbers.parse_number(text, decimals, mark, is_quantity)

    def _date_order(self) -> DateOrder | None:
        if self._stated_order:
            return self._stated_order
        return next(iter(orders)) if len(orders := self._date_orders()) == 1 else None

    def _decimal_mark(self, field: Field, text: str) -> str | None:
        if marks := self._decimal_marks():
            return next(iter(marks)) if len(marks) == 1 else None
        if field.name in _PERCENTAGES:  # never in the thousands
            return "," if "," in text else "."
        # With nothing to go by, a table is American, unless it has the semicolons that come with
        # decimal commas, or the comma may have been copied from a CBRS file.
        may_be_copied = field.kind == "comma_decimal" and "," in text
        return None if self._table.sheet.delimiter == ";" or may_be_copied else "."

    def _dates(self) -> Iterator[str]:
        return (dates.split_timestamp(text.strip())[0] for text in self._texts("date", "timestamp"))

    def _numbers(self) -> Iterator[str]:
        return (re.sub("[%€£¥]", "", text).strip() for text in self._texts("numeric", "bigint"))

    def _texts(self, *column_types: str) -> Iterator[str]:
        fields = (field for field in self._fields if field.column_type in column_types)
        indexes = {self._table.columns[f.name] for f in fields if f.name in self._table.columns}
        return self.texts_at(indexes, are_numbers="numeric" in column_types)

    def texts_at(self, indexes: Collection[int], are_numbers: bool) -> Iterator[str]:
        """Each way in which those columns spell a value, at least once."""
        cells = (row[at] for _, row in self._table.rows() for at in indexes if at < len(row))
        return (cell for cell in cells if isinstance(cell, str))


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
            return f"{numbers.from_float(cell):f}"
        case Decimal():  # a frame gives a whole column one scale
            return re.sub(r"\.0*$|(\.\d*[1-9])0+$", r"\1", f"{cell:f}")
        case datetime() if cell.year <= 1900:  # a time, on a spreadsheet's day zero
            return cell.time().isoformat()
    return str(cell)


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
        return _cusip(identifier(text))
    if field.kind == "code" or (field.name.endswith(_FIRM_NUMBERS) and not field.is_cell):
        return _code(field, identifier(text))
    if field.name in IN_CAPITALS:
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


def identifier(text: str) -> str:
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
