"""What reading a file takes and gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

import polars as pl

from clearday.layouts import Catalogue, Layout
from clearday.layouts.model import DateOrder


@dataclass(frozen=True)
class PgpKey:
    material: bytes | None = field(default=None, repr=False)
    """Secret keys as gpg exports them, armored or not."""
    passphrase: str | None = field(default=None, repr=False)
    """Unlocks those keys, and opens a file that is encrypted to no key."""


PgpKeySource = Callable[[], PgpKey | None]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    catalogue: Catalogue = field(default_factory=Catalogue.built_in, repr=False)
    format: str | None = None
    """Overrides recognition by content."""
    likely_format: str | None = None
    """Is taken if it has no signature, and the content tells no other."""
    edition: str | None = None
    """Pins the edition, in any format that has one of this name."""
    business_date: date | None = None
    """Picks the edition of a file whose content and header leave it open."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Of a table: the heading of each field that goes by another than the format knows."""
    words: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Of a table: by field, what its cells may say, and what each is read as."""
    values: Mapping[str, str] = field(default_factory=dict)
    """Of a table: what every row has in these fields, whatever its columns."""
    fallbacks: Mapping[str, str] = field(default_factory=dict)
    """The same, but only if the table has no such column."""
    date_order: DateOrder | None = None
    sheet: str | None = None
    code_page: Literal["cp037", "cp500", "cp1047"] = "cp037"
    trailer_extra: Literal[0, 1, 2] | None = None
    """Pins how many records an MRO trailer counts beyond the details."""
    pgp_key: PgpKeySource | None = None
    """Called only when OpenPGP is met."""


@dataclass(frozen=True)
class Chunk:
    """A bounded number of records of one layout, in file order, as `layout.columns`."""

    layout: Layout
    frame: pl.DataFrame


@dataclass(frozen=True, kw_only=True)
class FileFacts:
    """What a file says of itself; known once it has been read to its end."""

    record_count: int
    """Detail records, an overflow counted with its main record."""
    content_sha256: str
    """The same for the same records, header included, in any form or envelope."""
    header_date: date | None = None
    created_at: datetime | None = None
    participant_id: str | None = None
    zone: str | None = None
    is_test: bool = False
    columns: tuple[str, ...] = ()
    """Of a table: the fields that it has a column for."""
    is_format_certain: bool = True
    """False for an empty GCF file, which could be a 752 or a 754."""
