"""The manual's list of fields, from the layouts."""

from collections.abc import Iterator

from clearday.layouts import Edition, Field, Format, Layout, formats

_KINDS = {
    "text": "Text, trimmed; leading zeros stay",
    "code": "Text from a short list",
    "as_supplied": "An echo of rejected input, kept as text and never checked",
    "account": "A customer's account number, masked past staging",
    "flag": "`Y` is true and `N` false",
    "int": "Digits that fill the field",
    "implied": "Digits that fill the field; `implied:2` has two decimals",
    "zoned": "Like `implied`, with the sign in the last digit: `{` and `A` to `I` are +0 to +9; "
    "`}` and `J` to `R`, or `p` to `y`, are -0 to -9; a plain digit is positive",
    "money": "`1,234.50`; the commas are optional",
    "money_or_cents": "Dollars if it has a point, as `1,234.50`; cents if it is digits alone "
    "(**assumed**), and so it is written",
    "point_decimal": "Digits with a point; `point_decimal:2` has two decimals, as `0012.50`",
    "typed_money": "Dollars as typed: `1234`, `$1,234.5`, `1234.500`. Digits alone are whole "
    "dollars (**assumed**). The text is kept too, as `<field>_text`",
    "decimal": "A price or rate as typed: `99.5`, `-1-1/4`, `99 16/32`",
    "comma_decimal": "`1234,5`; so `1,000` is one",
    "date_ymd": "`20261214`; all zeros is null",
    "date_mdy": "`12142026`; all zeros is null",
    "date_mdy_slash": "`12/14/2026`; all zeros is null",
    "date_iso": "`2026-12-14`; all zeros is null",
    "date_ymd_short": "`261214`, in the years 1950 to 2049; all zeros is null",
    "date_mdy_short": "`121426`, likewise",
    "time_hms": "`170515`",
    "time_hm": "`1705`",
    "timestamp_iso": "`2026-12-14 17:05:15.2`, also with a `T`, or as `2026-12-14-17.05.15.2`",
    "timestamp": "`14-DEC-2026 17:05:15.2`",
    "secret": "A password, blanked as the record is read; in MRO only",
}
_INTRODUCTION = """\
# Formats and layouts

<!-- Generated from plugins/clearday/layouts/formats/ by `make docs`. -->

Each field's name is its key in `clearday read` and its column in staging. Bytes count from 1, and
fillers are left out. A blank field is null. The formats belong to their publishers.
"""
_EDITIONS = """
## Editions

These are the latest editions that could be found. None is known to be current, and none has
[met a real file](first-files.md#what-to-compare-first). The
[content tells them apart](layouts.md#editions). A file that fits several gets the last that had
begun by its business date; a start on 1 January is **assumed**.
"""


def render() -> str:
    lines = [_INTRODUCTION, "| Format | Holds | Record length | Sent by the |", "|---|---|---|---|"]
    lines += [
        f"| [`{name}`](#{name}) | {each.title} | {_lengths(each)} | {each.sent_by} |"
        for name, each in formats().items()
    ]
    lines += [_EDITIONS, "| Format | Edition | Source and year | From | Beside the one before |"]
    lines.append("|---|---|---|---|---|")
    lines += [
        f"| `{name}` | {edition.name} | {edition.revision} | {edition.since or ''} "
        f"| {_changes(before, edition) if before else ''} |"
        for name, each in formats().items()
        for before, edition in zip((None, *each.editions), each.editions, strict=False)
    ]
    lines += ["", "## Kinds of field", "", "| Kind | Reads |", "|---|---|"]
    lines += [f"| `{kind}` | {meaning} |" for kind, meaning in _KINDS.items()]
    for file_format in formats().values():
        lines += _format(file_format)
    return "\n".join(lines) + "\n"


def _lengths(file_format: Format) -> str:
    lengths = dict.fromkeys(edition.record_length for edition in file_format.editions)
    return " or ".join(f"{length:,}" for length in lengths if length)


def _changes(before: Edition, edition: Edition) -> str:
    if edition.bytes_of == before.bytes_of:
        return "Only its edits differ"
    old, new = (
        {name: layout.main + layout.overflow for name, layout in each.details.items()}
        for each in (before, edition)
    )
    kinds = {
        "Adds record": [name for name in new if name not in old],
        "Changes record": [name for name in new if old.get(name, new[name]) != new[name]],
        "Has no record": [name for name in old if name not in new],
    }
    said = [f"{verb} {', '.join(names)}" for verb, names in kinds.items() if names]
    return ". ".join(said) or "Its framing differs"


def _format(file_format: Format) -> Iterator[str]:
    yield from ("", f"## {file_format.name}")
    # The last edition whole, and of the earlier ones what differs from it.
    shown: list[tuple[str, tuple[Field, ...]]] = []
    for edition in reversed(file_format.editions):
        only = "" if edition is file_format.latest else f", up to edition {edition.name}"
        for layout in (edition.header, *edition.details.values(), edition.trailer):
            if layout and (key := (layout.name, layout.main + layout.overflow)) not in shown:
                shown.append(key)
                yield from _layout(layout, only, is_staged=layout.name in edition.details)


def _layout(layout: Layout, only: str, *, is_staged: bool) -> Iterator[str]:
    yield from ("", f"### {layout.title}{f' ({layout.id})' if layout.id else ''}{only}", "")
    if is_staged:
        yield from (f"Table `staging.{layout.table_name}`.", "")
    yield from (
        f"| {'Cell' if layout.traits.has_cells else 'Bytes'} | Field | Kind |",
        "|---|---|---|",
    )
    for field in layout.fields.values():
        if field.kind not in ("filler", "reserved"):
            kind = f"{field.kind}:{field.scale}" if field.scale else field.kind
            yield f"| {_bytes(field)} | `{field.name}` | {kind} |"


def _bytes(field: Field) -> str:
    span = f"{field.start}-{field.end}" if field.width > 1 else str(field.start)
    return f"overflow {span}" if field.in_overflow else span
