"""Keeps customers' account numbers out of findings and of the records shown beside them."""

from functools import cache

from clearday.layouts import Field, Layout, get_format
from clearday.layouts.model import UNKNOWN

MASK = "*"


@cache
def private_fields(layout: Layout) -> tuple[Field, ...]:
    """Accounts, and the fillers beside them, which a long or shifted one runs over into."""
    if layout.name == UNKNOWN:  # it may be any of the others, with a damaged type
        others = get_format(layout.format_name).details.values()
        return tuple(field for other in others for field in private_fields(other))
    accounts = [field for field in layout.main if field.kind == "account"]
    edges = {edge for account in accounts for edge in (account.start - 1, account.end + 1)}
    beside = [f for f in layout.main if f.column_type is None and edges & {f.start, f.end}]
    return (*accounts, *beside)


def masked(record: str, layout: Layout) -> str:
    """Every character keeps its place, and blanks stay, as they may be the fault."""
    for field in private_fields(layout):
        hidden = "".join(c if c == " " else MASK for c in record[field.start - 1 : field.end])
        record = record[: field.start - 1] + hidden + record[field.end :]
    return record
