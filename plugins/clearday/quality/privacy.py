"""Keeps customers' account numbers out of findings and of the records shown beside them."""

from clearday.layouts import Edition, Field, Layout
from clearday.layouts.model import UNKNOWN

MASK = "*"

# The control number of a CBRS direct presentation is a day, a participant and then the account.
_DIRECT_PRESENTATION = "41"
_DAY_AND_PARTICIPANT = 8


def private_fields(layout: Layout, edition: Edition) -> tuple[Field, ...]:
    """Accounts, and the fillers beside them, which a long or shifted one runs over into."""
    if layout.name == UNKNOWN:  # it may be any of the others, with a damaged type
        others = edition.details.values()
        return tuple(field for other in others for field in private_fields(other, edition))
    accounts = [field for field in layout.main if field.kind == "account"]
    edges = {edge for account in accounts for edge in (account.start - 1, account.end + 1)}
    beside = [f for f in layout.main if f.column_type is None and edges & {f.start, f.end}]
    return (*accounts, *beside)


def masked(record: str, layout: Layout, edition: Edition) -> str:
    """Every character keeps its place, and blanks stay, as they may be the fault."""
    for span in _private_spans(record, layout, edition):
        hidden = "".join(c if c == " " else MASK for c in record[span])
        record = record[: span.start] + hidden + record[span.stop :]
    return record


def _private_spans(record: str, layout: Layout, edition: Edition) -> list[slice]:
    spans = [field.span_in(record) for field in private_fields(layout, edition)]
    if layout.format_name == "cbrs-asset":
        fields = edition.details["A"].fields  # a lot starts as an asset does
        if record[fields["transaction_type"].span] == _DIRECT_PRESENTATION:
            number = fields["control_number"].span
            spans.append(slice(number.start + _DAY_AND_PARTICIPANT, number.stop))
    return spans


def masked_control_number(text: str) -> str:
    """SQL that masks a CBRS control number as `masked` does."""
    account = f"regexp_replace(substr({text}, {_DAY_AND_PARTICIPANT + 1}), '[^ ]', '{MASK}', 'g')"
    return (
        f"case transaction_type when '{_DIRECT_PRESENTATION}' "
        f"then left({text}, {_DAY_AND_PARTICIPANT}) || {account} else {text} end"
    )
