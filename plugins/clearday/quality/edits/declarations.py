"""What the files in `expectations/` may say. docs/declaring-edits.md explains each key."""

from functools import cache
from pathlib import Path
from typing import Annotated, Literal, Self

import yaml
from pydantic import BaseModel, ConfigDict, StringConstraints, model_validator

from clearday.core.findings import Outcome
from clearday.core.resources import EXPECTATIONS
from clearday.layouts import Edition, Layout
from clearday.layouts.model import UNKNOWN

Need = Literal[
    "security master",
    "security master's transfer agents",
    "security master's unsponsored ADRs",
    "firm directory",
    "firm directory's types",
    "firm directory's NSCC members",
    "firm directory's clearing firms",
    "firm directory's funds",
    "firm directory's third-party lenders",
    "earlier record",
    "original transfer",
    "holiday calendar",
    "cost totals, which this layout lacks",
]


class _Declared(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class _ForRecords(_Declared):
    formats: tuple[str, ...] = ()
    editions: tuple[str, ...] = ()
    records: tuple[str, ...] = ()
    """Each narrows what the file is for; empty means all of it."""
    line: int | None = None
    """Where a firm's file declares it."""

    def covers(self, layout: Layout) -> bool:
        of_type = layout.name in self.records if self.records else layout.name != UNKNOWN
        of_edition = layout.edition_name in (self.editions or [layout.edition_name])
        return (
            of_type and of_edition and layout.format_name in (self.formats or [layout.format_name])
        )


class Edit(_ForRecords):
    id: Annotated[str, StringConstraints(to_upper=True, pattern=r"^[A-Za-z0-9][\w.-]*$")]
    outcome: Outcome
    message: str | None = None
    needs: Need | None = None

    each: tuple[str, ...] = ()
    """Names, patterns or `kind:` selectors: the edit tests each such field as `$field`."""
    but: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    """What a finding names, besides the fields of `each` that fail."""
    when: dict[str, tuple[str, ...]] = {}

    required: bool = False
    readable: bool = False
    one_of: tuple[str, ...] = ()
    fails_if: str | None = None
    falls_with: str | None = None
    """A column: records that share its value with a rejected record are rejected too."""
    across_files: str | None = None
    """For `check`: a query for the records that other files' put at fault. See `across_files`."""

    found: str | None = None
    """SQL for what a finding shows, in place of the fields' text."""
    stops: bool = False
    """The fault makes the record's other fields meaningless, so later edits pass over it."""
    once_per_file: bool = False
    if_most: bool = False
    """With `once_per_file`: only if more than half of the file's records of the type break it."""
    fails_check: bool = False
    """The file loads, but the service would not take it."""

    @property
    def has_test(self) -> bool:
        return bool(self.required or self.readable or self.one_of or self.fails_if)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        is_short = self.required or self.readable or self.one_of
        if is_short and not self.each:
            raise ValueError(f"{self.id}: required, readable and one_of need `each`")
        if not self.message and (self.fails_if or not is_short):
            raise ValueError(f"{self.id} needs a message")
        if self.if_most and not self.once_per_file:
            raise ValueError(f"{self.id}: if_most needs once_per_file")
        if not (self.has_test or self.falls_with or self.across_files or self.needs):
            raise ValueError(f"{self.id} tests nothing")
        return self


class Lookup(_ForRecords):
    query: str
    """Gives further columns that the record's edits may use, in at most one row for each key."""
    key: tuple[str, ...] = ("file_id", "record_number")


class Subject(_Declared):
    """One file of edits."""

    title: str
    formats: tuple[str, ...]
    editions: tuple[str, ...] = ()
    path: Path | None = None
    """Of a firm's file."""
    terms: dict[str, str] = {}
    """Named SQL, written `$name`; the files of one format share theirs."""
    normalised: dict[str, str] = {}
    """Fields as the service reads them. The value as sent is then `sent_<field>`."""
    lookups: tuple[Lookup, ...] = ()
    records: tuple[str, ...] = ()
    """The record types of `normalised`, and of the edits that name none."""
    edits: tuple[Edit, ...]

    def is_for(self, edition: Edition) -> bool:
        return edition.format_name in self.formats and edition.name in (
            self.editions or [edition.name]
        )

    @model_validator(mode="before")
    @classmethod
    def _edits_inherit_scope(cls, stated: dict[str, list[dict[str, object]]]) -> object:
        scope = {key: stated[key] for key in ("formats", "editions", "records") if key in stated}
        return stated | {"edits": [scope | edit for edit in stated["edits"]]}


@cache
def subjects() -> tuple[Subject, ...]:
    """Clearday's own."""
    # The base loader keeps every value as text: 01 is not a number, nor N a boolean.
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    return tuple(
        Subject.model_validate(yaml.load(path.read_text(encoding="utf-8"), loader))
        for path in sorted(EXPECTATIONS.glob("*/*.yml"), key=lambda path: path.name)
    )
