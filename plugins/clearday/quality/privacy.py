"""Keeps customers' account numbers out of findings and of the records shown beside them."""

from psycopg import sql

from clearday.layouts import Edition, Field, Layout
from clearday.layouts.model import UNKNOWN

MASK = "*"
MISALIGNED = "(hidden: its bytes may have shifted)"
"""What each finding of such a record has in place of its text."""


def private_fields(layout: Layout, edition: Edition) -> tuple[Field, ...]:
    """Accounts, and the fillers of their record, into which a long or shifted one runs."""
    if layout.name == UNKNOWN:  # it may be any of the others, with a damaged type
        others = edition.details.values()
        return tuple(field for other in others for field in private_fields(other, edition))
    accounts = [field for field in layout.main if field.kind == "account"]
    fillers = [field for field in layout.main if field.column_type is None]
    return (*accounts, *fillers) if accounts else ()


def masked(record: str, layout: Layout, edition: Edition, *, whole: bool = False) -> str:
    """Every character keeps its place, and blanks stay, as they may be the fault."""
    for span in [slice(0, len(record))] if whole else _private_spans(record, layout, edition):
        hidden = "".join(c if c == " " else MASK for c in record[span])
        record = record[: span.start] + hidden + record[span.stop :]
    return record


def _private_spans(record: str, layout: Layout, edition: Edition) -> list[slice]:
    spans = [field.span_in(record) for field in private_fields(layout, edition)]
    if spans and layout.name == UNKNOWN:  # its bytes may have shifted, its type among them
        kind = layout.fields[layout.id_field].span_in(record)
        return [slice(0, kind.start), slice(kind.stop, len(record))]
    account = layout.embedded_account
    if account and record[layout.fields[account.code_field].span].strip() in account.codes:
        span = layout.fields[account.field].span
        spans.append(slice(span.start + account.after, span.stop))
    return spans


def without_embedded_account(text: str, field: Field, layout: Layout) -> str:
    """SQL that masks a field's `text` as `masked` does."""
    account = layout.embedded_account
    if not account or account.field != field.name:
        return text
    hidden = f"regexp_replace(substr({text}, {account.after + 1}), '[^ ]', '{MASK}', 'g')"
    return (
        f"case when {account.code_field} = any({sql.quote(list(account.codes))}) "
        f"then left({text}, {account.after}) || {hidden} else {text} end"
    )
