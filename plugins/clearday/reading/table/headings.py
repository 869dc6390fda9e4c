"""Matches a table's headings to a format's columns, and words what is missing."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from clearday.core.findings import RefusedFileError
from clearday.core.text import bare
from clearday.layouts import Edition, Field
from clearday.reading.content import TABLE_NAME, Content
from clearday.reading.model import ReadOptions
from clearday.reading.rules import refusal
from clearday.tables.problems import TableError
from clearday.tables.sheets import HEADER_WITHIN_ROWS, Sheet
from clearday.tables.table import Table, find_tables, likeness, only_table, texts_in

SERVICE = "service"
"""A format with this column may have a sheet for each."""
_FEWEST_TO_SUSPECT = 2
_HEADINGS_SHOWN = 60
_NEGATIVE = re.compile("[-(\u2212]")


@contextmanager
def refusing_faults() -> Iterator[None]:
    try:
        yield
    except TableError as error:
        raise refusal("TABLE-001", str(error)) from None


def has_all(content: Content, edition: Edition, options: ReadOptions) -> bool:
    """Every column that is neither optional nor mapped to a heading that the table lacks."""
    return any(not _missing(each, edition, options) for each in sampled(content, edition, options))


def could_be(content: Content, edition: Edition, options: ReadOptions) -> bool:
    tables = sampled(content, edition, options)
    return any(
        len(table.columns) + len(left_out(table, edition, options)) >= _FEWEST_TO_SUSPECT
        for table in tables
    )


def fixed_values(table: Table, edition: Edition, options: ReadOptions) -> dict[str, str]:
    """What every row has in the fields that come from no column."""
    fallbacks = dict(options.fallbacks) | _service_in_tab(table, edition)
    stated = {n: value for n, value in fallbacks.items() if n not in table.columns} | dict(
        options.values
    )
    return {name: value for name, value in stated.items() if name in _fields(edition)}


def _service_in_tab(table: Table, edition: Edition) -> dict[str, str]:
    """A sheet that is called `GSD` or `NSCC trades` needs no column to say so."""
    if not (field := _fields(edition).get(SERVICE)) or not table.sheet.tab:
        return {}
    words = set(re.findall("[a-z]+", table.sheet.tab.casefold()))
    codes = {code for word, code in field.words if bare(word) in words}
    is_in_column = any(_has_words_of(field, text, table) for text in table.unknown_headings())
    return {SERVICE: codes.pop()} if len(codes) == 1 and not is_in_column else {}


def left_out(table: Table, edition: Edition, options: ReadOptions) -> dict[str, str]:
    """The unknown headings that probably stand for a missing column, with its name."""
    present = table.columns.keys() | fixed_values(table, edition, options).keys()
    absent = [field for name, field in _fields(edition).items() if name not in present]
    guesses = table.misspelt([field.name for field in absent])
    unknown = {bare(heading): heading for heading in reversed(table.unknown_headings())}
    for field in absent:
        for heading in filter(None, (unknown.get(bare(hint)) for hint in field.hints)):
            if field.name not in guesses.values():
                guesses.setdefault(heading, field.name)
        for heading in table.unknown_headings():
            if field.name not in guesses.values() and _has_words_of(field, heading, table):
                guesses.setdefault(heading, field.name)
    return guesses


def _first_texts(table: Table, index: int) -> list[str]:
    """Of one column, in the few rows below the header that are at hand."""
    rows = table.sheet.first_rows[table.header_row :]
    return [text for cells in rows for text in texts_in(cells[index : index + 1])]


def _has_words_of(field: Field, heading: str, table: Table) -> bool:
    texts = _first_texts(table, table.headings.index(heading))
    found = set(map(bare, texts)) - {"", bare(heading)}
    return bool(found) and found <= {bare(word) for word, _ in field.words}


def _is_overlooked(table: Table, field: Field, edition: Edition) -> bool:
    """Without its column, an optional code such as a side can only be told by a number's sign."""
    numbers = [at for name, at in table.columns.items() if _fields(edition)[name].kind == "decimal"]
    has_signs = any(_NEGATIVE.search(text) for at in numbers for text in _first_texts(table, at))
    headings = table.unknown_headings()
    return not has_signs and any(_has_words_of(field, heading, table) for heading in headings)


def sampled(content: Content, edition: Edition, options: ReadOptions) -> list[Table]:
    if not edition.traits.has_cells:
        return []
    try:
        with refusing_faults():
            return _tables(content.sampled_sheets, edition, options)
    except RefusedFileError:
        # Other text that is no sound table may still be the records of another format.
        if content.is_workbook or options.format:
            raise
        return []


def whole_tables(content: Content, edition: Edition, options: ReadOptions) -> list[Table]:
    fields = _fields(edition)
    known = options.catalogue.get(edition.format_name).details
    stated = {"A heading": options.columns, "A word": options.words, "A value": options.values}
    for what, names in stated.items():
        if unknown := names.keys() - {name for each in known.values() for name in each.fields}:
            raise refusal(
                "TABLE-002",
                f"{what} is given for {', '.join(sorted(unknown))}, which {edition.format_name} "
                f"does not have. Its columns are {', '.join(fields)}.",
            )
    with refusing_faults():
        tables = _tables(content.sheets, edition, options)
        if not (whole := [table for table in tables if not _missing(table, edition, options)]):
            raise _lacking([(table, edition) for table in tables], edition, options)
        has_service = all(
            SERVICE in table.columns or _service_in_tab(table, edition) for table in whole
        )
        whole = whole if content.is_workbook and has_service else [only_table(whole)]
    for table in whole:
        for name in table.columns:
            _check_not_doubled(table, name, options)
    return whole


def near_misses(
    content: Content, edition: Edition, options: ReadOptions
) -> Iterator[tuple[str | None, list[str]]]:
    """The sheets that were probably meant to be read too, with the columns that they lack."""
    for table in _tables(content.sheets, edition, options) if content.is_workbook else ():
        if 0 < len(missing := _missing(table, edition, options)) < len(table.columns):
            yield table.sheet.tab, missing


def lacking(
    content: Content, editions: Sequence[Edition], options: ReadOptions
) -> RefusedFileError:
    found = [(table, each) for each in editions for table in sampled(content, each, options)]
    return _lacking(found, editions[-1], options)


def _lacking(
    found: list[tuple[Table, Edition]], usual: Edition, options: ReadOptions
) -> RefusedFileError:
    def nearness(pair: tuple[Table, Edition]) -> tuple[int, tuple[int, int], int]:
        likely = len(pair[0].columns) + len(left_out(*pair, options))
        return likely, likeness(pair[0]), -len(_missing(*pair, options))

    table, edition = max(found, key=nearness) if found else (None, usual)
    # With no known heading it may be a row of data, which must not be quoted.
    if not table or (not table.columns and re.search(r"\d{3}", " ".join(table.headings))):
        return refusal(
            "TABLE-002",
            f"The file has no header in its first {HEADER_WITHIN_ROWS} rows. As "
            f"{edition.format_name}, it needs a row of headings: {', '.join(_fields(edition))}.",
        )
    missing = _missing(table, edition, options)
    guesses = {name: heading for heading, name in left_out(table, edition, options).items()}
    # It is to replace the feed's line, so it keeps what is mapped already.
    mapped = dict(options.columns) | dict.fromkeys(missing, "?") | guesses
    named = [f"{n} ({options.columns[n]})" if n in options.columns else n for n in missing]
    mapping = ", ".join(
        f"{name} = {json.dumps(heading, ensure_ascii=False)}" for name, heading in mapped.items()
    )
    shown = [heading[:_HEADINGS_SHOWN] for heading in table.headings if heading][:_HEADINGS_SHOWN]
    return refusal(
        "TABLE-002",
        f"As {edition.format_name}, the table lacks a column for {', '.join(named)}. Its headings "
        f"in row {table.header_row} are: {', '.join(shown)}. If one goes by another heading, say "
        f"so with --column, or in the feed: columns = {{{mapping}}}",
        table.header_row,
    )


def _tables(sheets: list[Sheet], edition: Edition, options: ReadOptions) -> list[Table]:
    """A heading that is mapped to one field stands for no other."""
    fields = _fields(edition)
    mapped = {name: [heading] for name, heading in options.columns.items() if name in fields}
    taken = {bare(heading) for [heading] in mapped.values()}
    declared = {
        name: [heading for heading in (name, *field.headings) if bare(heading) not in taken]
        for name, field in fields.items()
        if name not in options.values
    }
    return find_tables(TABLE_NAME, sheets, declared | mapped, options.sheet)


def _fields(edition: Edition) -> dict[str, Field]:
    (layout,) = edition.details.values()
    return layout.fields


def _missing(table: Table, edition: Edition, options: ReadOptions) -> list[str]:
    fixed = fixed_values(table, edition, options) if table.columns else {}
    return [
        name
        for name, field in _fields(edition).items()
        if name not in table.columns
        and (
            name in options.columns
            or (
                name not in fixed
                and (not field.is_optional or _is_overlooked(table, field, edition))
            )
        )
    ]


def _check_not_doubled(table: Table, name: str, options: ReadOptions) -> None:
    chosen = table.heading_of(name)
    twins = [heading for heading in table.unknown_headings() if bare(heading) == bare(chosen)]
    if twins and (chosen in twins or options.columns.get(name) != chosen):
        raise refusal(
            "TABLE-002",
            f"The headings {chosen} and {twins[0]} in row {table.header_row} both stand for "
            f"{name}. Rename or remove one.",
            table.header_row,
        )
