"""A case is records that break one edit, and records that only just pass it."""

from collections.abc import Callable
from dataclasses import dataclass

from clearday.layouts import get_format
from tests.support.files import file_bytes


@dataclass(frozen=True)
class Spoilt:
    """Records whose file is then changed by bytes, in a way that no field can express."""

    records: object
    spoil: Callable[[bytes], bytes]


@dataclass(frozen=True)
class Case:
    format: str
    verdict: str
    """The rule, its outcome and the fields that it must name: `NSCC-013 reject quantity`."""
    breaking: object
    near_miss: object
    also: str = ""
    """Other rules that the breaking records cannot help breaking."""
    alone: bool = False
    """The edit looks at a whole file, so the case cannot share one."""
    is_dated_by_name: bool = False
    found: str | None = None
    """What the finding must show, where the edit works that out."""
    editions: tuple[str, ...] = ()
    """Those of its format that it holds for, if not all."""

    @property
    def rule(self):
        return self.verdict.split()[0]


def as_list(records):
    records = records.records if isinstance(records, Spoilt) else records
    return records if isinstance(records, list) else [records]


def as_bytes(format_name, records):
    content = file_bytes(format_name, *as_list(records))
    return records.spoil(content) if isinstance(records, Spoilt) else content


def resized(records, change, line=0):
    """Applies `change` to one line of a file of fixed records."""

    def spoil(content):
        lines = content.split(b"\n")
        lines[line] = change(lines[line])
        return b"\n".join(lines)

    return Spoilt(records, spoil)


def patched(records, byte, text, physical_record=1):
    """Overwrites bytes of an MRO file, whose header is physical record 0."""
    at = physical_record * get_format("gsd-137").latest.record_length + byte - 1
    return Spoilt(records, lambda content: content[:at] + text + content[at + len(text) :])
