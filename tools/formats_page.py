"""The manual's list of fields, from the layouts."""

from collections.abc import Iterator

from clearday.layouts import Field, Format, Layout, formats

_KINDS = {
    "text": "Text, trimmed; leading zeros stay",
    "code": "Text from a short list",
    "as_supplied": "An echo of rejected input, kept as text and never checked",
    "account": "A customer's account number, masked past staging",
    "flag": "`Y` is true and `N` false",
    "int": "Digits that fill the field",
    "implied": "Digits that fill the field; `implied:2` has two decimals",
    "money": "`1,234.50`; the commas are optional",
    "decimal": "A price or rate as typed: `99.5`, `-1-1/4`, `99 16/32`",
    "comma_decimal": "`1234,5`; so `1,000` is one",
    "date_ymd": "`20261214`; all zeros is null",
    "date_mdy": "`12142026`; all zeros is null",
    "date_mdy_slash": "`12/14/2026`; all zeros is null",
    "time_hms": "`170515`",
    "timestamp": "`14-DEC-2026 17:05:15.2`",
    "secret": "A password, blanked as the record is read",
}
_INTRODUCTION = """\
# Formats and layouts

<!-- Generated from plugins/clearday/layouts/formats/ by `make docs`. -->

Each field's name is its key in `clearday read` and its column in staging. Bytes count from 1, and
fillers are left out. A blank field is null. The formats belong to their publishers.
"""


def render() -> str:
    lines = [_INTRODUCTION, "| Format | Holds | Revision | Record length | Sent by the |"]
    lines.append("|---|---|---|---|---|")
    lines += [
        f"| [`{name}`](#{name}) | {each.title} | {each.revision} | {each.record_length:,} "
        f"| {each.sent_by} |"
        for name, each in formats().items()
    ]
    lines += ["", "## Kinds of field", "", "| Kind | Reads |", "|---|---|"]
    lines += [f"| `{kind}` | {meaning} |" for kind, meaning in _KINDS.items()]
    for file_format in formats().values():
        lines += _format(file_format)
    return "\n".join(lines) + "\n"


def _format(file_format: Format) -> Iterator[str]:
    yield from ("", f"## {file_format.name}")
    for layout in (file_format.header, *file_format.details.values(), file_format.trailer):
        if layout:
            yield from _layout(layout, is_staged=layout.name in file_format.details)


def _layout(layout: Layout, *, is_staged: bool) -> Iterator[str]:
    yield from ("", f"### {layout.title}{f' ({layout.id})' if layout.id else ''}", "")
    if is_staged:
        yield from (f"Table `staging.{layout.table_name}`.", "")
    yield from ("| Bytes | Field | Kind |", "|---|---|---|")
    for field in layout.fields.values():
        if field.kind not in ("filler", "reserved"):
            kind = f"{field.kind}:{field.scale}" if field.scale else field.kind
            yield f"| {_bytes(field)} | `{field.name}` | {kind} |"


def _bytes(field: Field) -> str:
    span = f"{field.start}-{field.end}" if field.width > 1 else str(field.start)
    return f"overflow {span}" if field.in_overflow else span
