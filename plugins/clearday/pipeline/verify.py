"""Checks what is stored: all of it, or as much as fits in some time, going on from the last."""

import math
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from clearday.core import progress
from clearday.ledger import integrity
from clearday.ledger.integrity import Checks
from clearday.pipeline.verifying import marts, staged
from clearday.pipeline.verifying.checks import CannotCheckError
from clearday.reading.from_settings import PgpKeys
from clearday.warehouse import Connection, Warehouse, state
from clearday.warehouse.database import end_with_client

PARTS = ("originals", "counts", "records", "logs", "marts")


@dataclass(frozen=True)
class Verified:
    part: str
    checked: int
    total: int
    faults: list[str]
    """All that are known, whenever they were found."""
    passed_over: list[str] = field(default_factory=list)
    """The checks that could not be made, each with its cause."""


def verify(
    warehouse: Warehouse,
    parts: Collection[str] = PARTS,
    seconds: float | None = None,
    pgp_keys: PgpKeys | None = None,
) -> list[Verified]:
    """`seconds` is for each part. The alerts tell of the faults until a later look finds none."""
    checks_of: dict[str, Callable[[Warehouse, Connection], Checks]] = {
        "originals": integrity.originals,
        "counts": staged.counts,
        "records": partial(staged.records, pgp_keys=pgp_keys),
        "logs": integrity.logs,
        "marts": marts.checks,
    }
    verified = []
    for part in parts:
        progress.report(f"Verifying the {part}")
        with warehouse.connect() as connection:
            end_with_client(connection)
            checks = checks_of[part](warehouse, connection)
            verified.append(_verify(connection, part, checks, seconds))
    return verified


def _verify(connection: Connection, part: str, checks: Checks, seconds: float | None) -> Verified:
    bookmark, report = f"verified {part}", progress.every_few_seconds()
    last = state.get(connection, bookmark) or ""
    known: dict[str, str] = dict(connection.execute(_KNOWN, [part]).fetchall())
    again = sorted(known.keys() & checks.keys())
    in_turn = sorted(checks.keys() - known, key=lambda subject: (subject <= last, subject))
    found: dict[str, str | None] = {}
    passed_over = []
    # Known faults have time of their own, so that many of them do not stop the round.
    for subjects in (again, in_turn):
        for subject in _for_some_time(subjects, seconds):
            report(f"Verifying the {part}: {len(found) + 1:,} of {len(checks):,}")
            last = last if subject in known else subject
            try:
                found[subject] = checks[subject]()
            except CannotCheckError as error:
                passed_over.append(str(error))
    standing = {subject: known[subject] for subject in again} | found
    faults = {subject: fault for subject, fault in sorted(standing.items()) if fault}
    with connection.transaction():
        state.put(connection, bookmark, last)  # which also keeps another look out
        connection.execute(_FORGET, [part, list(known)])
        connection.execute(_NOTE, [part, list(faults), list(faults.values())])
    return Verified(part, len(found), len(checks), list(faults.values()), passed_over)


def _for_some_time(subjects: Iterable[str], seconds: float | None) -> Iterator[str]:
    """At least one."""
    deadline = time.monotonic() + (math.inf if seconds is None else seconds)
    for subject in subjects:
        yield subject
        if time.monotonic() >= deadline:
            return


_KNOWN = "select subject, message from ledger.faults where part = %s"
_FORGET = "delete from ledger.faults where part = %s and subject = any(%s)"
_NOTE = """
    insert into ledger.faults select %s, * from unnest(%s::text[], %s::text[])
    on conflict do nothing
"""
