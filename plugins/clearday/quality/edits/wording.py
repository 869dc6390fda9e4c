"""The message of an edit that is declared in short."""

from collections.abc import Sequence

from clearday.layouts import Field
from clearday.quality.edits.declarations import Edit

_SHAPES = {
    "date_ymd": "a real date as CCYYMMDD",
    "date_mdy": "a real date as MMDDYYYY",
    "date_mdy_slash": "a real date as MM/DD/YYYY",
    "time_hms": "a real time as HHMMSS",
    "timestamp": "a real date and time as DD-MMM-YYYY HH:MM:SS.t",
    "date_ymd_short": "a real date as YYMMDD",
    "date_mdy_short": "a real date as MMDDYY",
    "date_iso": "a real date as CCYY-MM-DD",
    "time_hm": "a real time as HHMM",
    "timestamp_iso": "a real date and time as CCYY-MM-DD HH:MM:SS",
    "zoned": "digits, the last of which may carry a sign",
    "flag": "Y or N",
    "money": "an amount such as 1,234.50",
    "money_or_cents": "an amount such as 1,234.50, or cents in digits alone",
    "point_decimal": "digits with a point and the field's number of decimals",
    "typed_money": "an amount such as 1234 or 1,234.50",
    "decimal": "a number or a fraction",
    "comma_decimal": "digits with at most one comma as the decimal mark",
}
_CELL_SHAPES = {
    "bigint": "a whole number",
    "numeric": "a number that needs no rounding",
    "date": "a real date",
    "time": "a real time",
    "timestamp": "a real date and time",
    "boolean": "yes or no",
}


def message(edit: Edit, field: Field) -> str:
    if edit.message:
        return edit.message
    if field.kind == "filler":
        return "Expected only blanks in a filler."
    # Fields that share a message share a finding, which names them.
    subject = field.name if edit.each == (field.name,) else "the field"
    if edit.one_of:
        expected = f"{subject} to be {_either(edit.one_of)}"
    elif edit.readable and field.column_type != "text":
        shape = _CELL_SHAPES[field.column_type or ""] if field.is_cell else _SHAPES.get(field.kind)
        expected = f"{subject} to be {shape or f'{field.width} digits'}"
    else:
        expected = f"a value in {subject}"
    if not (edit.required or edit.when):
        expected += ", or blank"
    cases = " and ".join(f"{name} is {_either(codes)}" for name, codes in edit.when.items())
    return f"Expected {expected} when {cases}." if cases else f"Expected {expected}."


def _either(codes: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(codes[:-1]), codes[-1]]))
