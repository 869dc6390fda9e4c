"""The records that vouch for a file: its header, its trailer and its envelope."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from typing import Any

import polars as pl

from clearday.core.findings import Finding
from clearday.layouts import Edition, Layout
from clearday.reading.decoding import decode
from clearday.reading.envelope import Envelope
from clearday.reading.rules import refusal, warning


@dataclass(frozen=True)
class ControlRecord:
    place: int
    """Among the file's records, from 0. Unlike its number, this leaves out blank lines."""
    number: int
    values: dict[str, Any]


@lru_cache(maxsize=256)
def _decoded(layout: Layout, raw: str) -> Mapping[str, Any]:
    """Recognition has often read a header already, and many files have the same trailer."""
    return decode(layout, pl.DataFrame({"raw": [raw]})).row(0, named=True)


class Controls:
    """Is told of each control record, and at the end says whether the file is whole."""

    def __init__(self, edition: Edition, pinned_extra: int | None) -> None:
        self.findings: list[Finding] = []
        self.envelope = Envelope(self.findings)
        self.header: ControlRecord | None = None
        self._trailer: ControlRecord | None = None
        self._edition = edition
        self._pinned_extra = pinned_extra

    @property
    def header_values(self) -> dict[str, Any]:
        return self.header.values if self.header else {}

    @property
    def header_date(self) -> date | None:
        created_at: datetime | None = self.header_values.get("created_at")
        if created_at:
            return created_at.date()
        header = self._edition.header
        stated: date | None = self.header_values.get(header.date_field) if header else None
        return stated or self.envelope.date

    def take_header(self, layout: Layout, place: int, number: int, text: str) -> None:
        if place != self.envelope.record_count:
            raise refusal(
                self._edition.rules.order,
                f"Record {number:,} is a header, but is not the first record. "
                "A file holds one header: were two files joined?",
                number,
            )
        self.header = ControlRecord(place, number, self._read(layout, number, text))
        if (signature := self._edition.test_signature) and re.match(signature, text):
            self.envelope.is_test = True

    def take_trailer(self, layout: Layout, place: int, number: int, text: str) -> None:
        self.require_header()
        self._require_trailer_at(place)
        self._trailer = ControlRecord(place, number, self._read(layout, number, text))

    def warn_of_header(self, rule: str, field_name: str, message: str) -> None:
        if self.header and (layout := self._edition.header):
            field = layout.fields[field_name]
            self.findings.append(warning(rule, message, self.header.number, field))

    def require_header(self) -> None:
        if self._edition.header and not self.header:
            raise refusal(
                self._edition.rules.order,
                "The file has no header as its first record: its start is missing, "
                f"or its format is not {self._edition.format_name}.",
            )

    def finish(self, total: int, strangers: int = 0) -> None:
        """`total` counts all physical records. The trailer may leave `strangers` of them out."""
        self.envelope.finish(total)
        self.require_header()
        if not self._edition.trailer:
            return
        if not self._trailer:
            raise refusal(
                self._edition.rules.order,
                "The file has no trailer as its last record: it is incomplete, probably truncated.",
            )
        self._require_trailer_at(total - 1 - self.envelope.has_trailer)
        details = total - self.envelope.record_count - (self.header is not None) - 1
        self._check_count(self._edition.trailer, self._trailer, details, strangers)
        self._check_participant(self._edition.trailer, self._trailer)

    def _require_trailer_at(self, place: int) -> None:
        if self._trailer and self._trailer.place != place:
            number = self._trailer.number
            message = f"Record {number:,} is a trailer, but more records follow it."
            raise refusal(self._edition.rules.order, message, number)

    def _check_count(
        self, layout: Layout, trailer: ControlRecord, details: int, strangers: int
    ) -> None:
        if not (field := layout.fields.get("record_count")):
            return
        stated, rule = trailer.values[field.name] or 0, self._edition.rules.count
        extra = (stated - details) % 10**field.width
        pinned = self._pinned_extra
        expected = self._edition.trailer_extra if pinned is None else pinned
        if expected in (extra, (extra + strangers) % 10**field.width):
            return
        message = (
            f"The trailer's record count is {stated:,}, but the file has {details:,} detail "
            f"records{f', so {details + expected:,} was expected' if expected else ''}."
        )
        if pinned is not None or extra > 2:
            raise refusal(rule, message, trailer.number, field)
        message += f" If this sender always counts the details plus {extra}, set trailer_extra."
        self.findings.append(warning(rule, message, trailer.number, field))

    def _check_participant(self, layout: Layout, trailer: ControlRecord) -> None:
        field = layout.fields.get("participant_id")
        if not field or field.name not in self.header_values:
            return
        if trailer.values[field.name] != self.header_values[field.name]:
            message = "The trailer names another participant than the header."
            rule = self._edition.rules.participant
            self.findings.append(warning(rule, message, trailer.number, field))

    def _read(self, layout: Layout, number: int, text: str) -> dict[str, Any]:
        raw = text.rstrip(" ")
        if len(raw) > self._edition.record_length:
            raise refusal(
                self._edition.rules.length,
                f"The {layout.name} is too long: its length is {len(raw):,} bytes, "
                f"not {self._edition.record_length:,}.",
                number,
            )
        values = _decoded(layout, raw)
        for required in layout.requirements:
            field = layout.fields[required.field]
            sent = raw[field.span].ljust(field.width)
            if values[field.name] is None or not re.fullmatch(required.pattern, sent):
                raise refusal(
                    required.rule,
                    f"The {layout.name}'s {field.name.replace('_', ' ')} "
                    f"(bytes {field.start}-{field.end}) must be {required.expected}.",
                    number,
                    field,
                )
        for name in values["undecodable"] or ():
            field = layout.fields[name]
            where = f"Bytes {field.start}-{field.end} of the {layout.name}"
            if field.kind != "filler":
                raise refusal("FILE-012", f"{where} cannot be read as its {name}.", number, field)
            message = f"{where} should be blank, but hold data."
            self.findings.append(warning(self._edition.rules.filler, message, number, field))
        return {name: value for name, value in values.items() if name in layout.fields}
