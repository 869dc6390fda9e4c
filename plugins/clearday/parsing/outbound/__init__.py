"""Tables, as people save them, to the files that a firm sends. Nothing is cut or guessed."""

from clearday.parsing.outbound.dates import DateOrder
from clearday.parsing.outbound.problems import Problems, TableError
from clearday.parsing.outbound.writing import WriteOptions, Written, outbound_format, write_table

__all__ = [
    "DateOrder",
    "Problems",
    "TableError",
    "WriteOptions",
    "Written",
    "outbound_format",
    "write_table",
]
