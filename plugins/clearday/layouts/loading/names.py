"""The names that formats, tables and fields may have. They stand unquoted in SQL."""

import re
from collections.abc import Collection

from clearday.core.problems import DefinitionError
from clearday.layouts.framings import TRAITS
from clearday.layouts.loading.document import MistakeError

LONGEST_IDENTIFIER = 63
"""PostgreSQL cuts a longer one short."""
_LONGEST_FIELD = LONGEST_IDENTIFIER - len("sent_")  # the edits' name for a field as it was sent
_FIELD_NAME = re.compile("[a-z][a-z0-9_]*")

SQL_WORDS = frozenset(
    """
    all analyse analyze and any array as asc asymmetric authorization binary both case cast check
    collate collation column concurrently constraint create cross current_catalog current_date
    current_role current_schema current_time current_timestamp current_user default deferrable desc
    distinct do else end except false fetch for foreign freeze from full grant group having ilike in
    initially inner intersect into is isnull join lateral leading left like limit localtime
    localtimestamp natural not notnull null offset on only or order outer overlaps placing primary
    references returning right select session_user similar some symmetric system_user table
    tablesample then to trailing true union unique user using variadic verbose when where window
    with
    cmax cmin ctid tableoid xmax xmin
    """.split()  # noqa: SIM905
)
"""The words that PostgreSQL reserves, and the columns that it gives every table."""

_OF_DECODING = {"had_secret", "known_id"} | {
    column.name for traits in TRAITS.values() for column in traits.columns
}
_OF_STAGING = {
    *("file_id", "load_id", "is_rejected"),
    *("business_date", "header_participant_id", "edition"),  # in the edits, as are these two
    *("is_date_assumed", "is_date_from_name"),
    "file",  # in what `read` gives of an archive
}
_DBT_SOURCES = {"ledger"}


def check_format_name(name: str, taken: Collection[str]) -> None:
    if not re.fullmatch("[a-z][a-z0-9]*(?:[-_][a-z0-9]+)*", name):
        raise DefinitionError(
            f"{name!r} cannot name a format. Rename the file: start with a letter, and use letters "
            "and digits, with single hyphens between words."
        )
    for other in (*taken, *_DBT_SOURCES):
        if other.replace("-", "_") == name.replace("-", "_"):
            cause = f"The name {other} is taken, and an extension replaces nothing."
            raise DefinitionError(f"{cause} Rename the file.")


def check_field_name(name: str, *, is_staged: bool) -> None:
    if not _FIELD_NAME.fullmatch(name):
        raise MistakeError(
            f"{name!r} cannot name a field: start with a letter, and use small letters, digits "
            "and underscores."
        )
    if len(name) > _LONGEST_FIELD:
        cause = f"{name} is too long: a field's name has at most {_LONGEST_FIELD} characters."
        raise MistakeError(cause)
    if is_staged and name in SQL_WORDS:
        raise MistakeError(f"{name} cannot name a field: SQL reserves it.")
    if name in _OF_DECODING or (is_staged and name in _OF_STAGING):
        raise MistakeError(f"{name} cannot name a field: Clearday has a column of that name.")
