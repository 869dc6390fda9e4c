"""The kinds of field, and the column that each gives."""

from typing import Literal, NamedTuple

ColumnType = Literal[
    "text", "integer", "bigint", "numeric", "date", "time", "timestamp", "boolean", "text[]"
]
MAX_RECORD_BYTES = 32_760
"""The longest record that a mainframe data set can hold."""
OVERPUNCHED_PLUS, OVERPUNCHED_MINUS = "{ABCDEFGHI", "}JKLMNOPQR"
"""A signed last digit of 0 to 9, as EBCDIC's zones C and D read in any conversion to text."""
SHORT_YEARS = range(1950, 2050)
"""What a year of two digits stands for."""


class Kind(NamedTuple):
    column_type: ColumnType | None
    """None for the kinds that have no column."""
    least: int = 1
    most: int = MAX_RECORD_BYTES
    """The widths in bytes that can hold it, and that its column has room for."""
    takes_number: bool = False
    """As `implied:2` does."""


_EVERYWHERE = {
    "text": Kind("text"),
    "code": Kind("text"),
    "account": Kind("text"),  # a customer's account number: masked past staging
    "flag": Kind("boolean"),
    "int": Kind("bigint", most=18),
    "money": Kind("numeric", least=3),  # 1,234.50
    "decimal": Kind("numeric", most=24),  # a price or rate as a member typed it, fractions included
    "timestamp": Kind("timestamp", least=21),
}
BYTE_KINDS = _EVERYWHERE | {
    "as_supplied": Kind("text"),  # an echo of rejected input, so never checked
    "implied": Kind("numeric", most=36, takes_number=True),  # digits only; `implied:2` is cents
    "zoned": Kind("numeric", most=36, takes_number=True),  # the same, signed in the last digit
    "point_decimal": Kind("numeric", least=2, most=36, takes_number=True),  # 0012.50
    "money_or_cents": Kind("numeric", most=36),  # 1,234.50, or 123450
    "typed_money": Kind("numeric", most=36),  # dollars as a member typed them: 1234, 1,234.5
    "comma_decimal": Kind("numeric", most=24),  # 1234,5
    "date_ymd": Kind("date", least=8),
    "date_mdy": Kind("date", least=8),
    "date_ymd_short": Kind("date", least=6),
    "date_mdy_short": Kind("date", least=6),
    "date_mdy_slash": Kind("date", least=10),
    "date_iso": Kind("date", least=10),
    "time_hms": Kind("time", least=6),
    "time_hm": Kind("time", least=4),
    "timestamp_iso": Kind("timestamp", least=19),
    "filler": Kind(None),  # should be blank
    "reserved": Kind(None),  # may hold anything
}
MRO_KINDS = BYTE_KINDS | {"secret": Kind(None)}  # blanked as the record is read
CELL_KINDS = _EVERYWHERE | {
    "code": Kind("text", takes_number=True),  # `code:4` gets back the zeros that it lost
    "percent": Kind("numeric"),
    "date": Kind("date"),
    "time": Kind("time"),
}
COLUMN_TYPES = {name: kind.column_type for name, kind in (MRO_KINDS | CELL_KINDS).items()}
KEPT_AS_TYPED = ("decimal", "typed_money")
"""The kinds whose text has a column too: `<field>_text`."""
