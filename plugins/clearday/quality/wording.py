"""The message of an edit that is declared in short."""

from collections.abc import Sequence

from clearday.layouts import Field
from clearday.quality.declarations import Edit

_SHAPES = {
    "date_ymd": "a real date as CCYYMMDD",
    "date_mdy": "a real date as MMDDYYYY",
    "date_mdy_slash": "a real date as MM/DD/YYYY",
    "time_hms": "a real time as HHMMSS",
    "timestamp": "a real date and time as DD-MMM-YYYY HH:MM:SS.t",
    "flag": "Y or N",
    "money": "an amount such as 1,234.50",
    "decimal": "a number or a fraction",
    "comma_decimal": "digits with at most one comma as the decimal mark",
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
        expected = f"{subject} to be {_SHAPES.get(field.kind, f'{field.width} digits')}"
    else:
        expected = f"a value in {subject}"
    if not (edit.required or edit.when):
        expected += ", or blank"
    cases = " and ".join(f"{name} is {_either(codes)}" for name, codes in edit.when.items())
    return f"Expected {expected} when {cases}." if cases else f"Expected {expected}."


def _either(codes: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(codes[:-1]), codes[-1]]))
