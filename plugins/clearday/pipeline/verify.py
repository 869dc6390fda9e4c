"""Checks what is stored: all of it, or as much as fits in some time, going on from the last."""

import time
from collections.abc import Callable, Collection
from dataclasses import dataclass

from clearday.core import progress
from clearday.ledger import integrity
from clearday.ledger.integrity import Checks
from clearday.warehouse import Connection, Warehouse, mart_tests, state

PARTS: dict[str, Callable[[Warehouse, Connection], Checks]] = {
    "originals": integrity.originals,
    "counts": integrity.counts,
    "logs": integrity.logs,
    "marts": mart_tests.checks,
}


@dataclass(frozen=True)
class Verified:
    part: str
    checked: int
    total: int
    faults: list[str]
    """All that are known, whenever they were found."""


def verify(
    warehouse: Warehouse, parts: Collection[str] = PARTS, seconds: float | None = None
) -> list[Verified]:
    """`seconds` is for each part. The alerts tell of the faults until a later look finds none."""
    with warehouse.connect() as connection:
        return [_verify(warehouse, connection, part, seconds) for part in parts]


def _verify(
    warehouse: Warehouse, connection: Connection, part: str, seconds: float | None
) -> Verified:
    progress.report(f"Verifying the {part}")
    checks, bookmark = PARTS[part](warehouse, connection), f"verified {part}"
    last = state.get(connection, bookmark) or ""
    known = {subject for (subject,) in connection.execute(_SUBJECTS, [part])}
    in_turn = sorted(checks.keys() - known, key=lambda subject: (subject <= last, subject))
    deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
    found = {subject: checks[subject]() for subject in known & checks.keys()}
    for last in in_turn:
        found[last] = checks[last]()
        if time.monotonic() >= deadline:
            break
    faults = {subject: fault for subject, fault in sorted(found.items()) if fault}
    with connection.transaction():
        state.put(connection, bookmark, last)  # which also keeps another look out
        connection.execute(_FORGET, [part, list(known)])
        connection.execute(_NOTE, [part, list(faults), list(faults.values())])
    return Verified(part, len(found), len(checks), list(faults.values()))


_SUBJECTS = "select subject from ledger.faults where part = %s"
_FORGET = "delete from ledger.faults where part = %s and subject = any(%s)"
_NOTE = """
    insert into ledger.faults select %s, * from unnest(%s::text[], %s::text[])
    on conflict do nothing
"""
