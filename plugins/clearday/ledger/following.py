"""Finds an adjusted record again, in its own file or in another that has it too.

A clearing house's record, or a snapshot's, is the same wherever its text stands that day. One that
we sent is the same only in a file that begins alike: anywhere else, we sent it again.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from psycopg import sql

from clearday.layouts import Format
from clearday.ledger.adjustments import Adjustment, Fingerprint, texts_as_sent
from clearday.ledger.loads import Load
from clearday.warehouse import Connection


class _Marks(NamedTuple):
    """Of some of a load's records."""

    numbers: dict[str, list[int]]
    """By digest: all the records that have it."""
    places: dict[int, int]
    """By number: where it stands among the details, from 1."""
    beginnings: dict[int, str]
    """By place: the digest of the records up to it."""


def fingerprints(
    connection: Connection, format_: Format, load: Load, numbers: Collection[int]
) -> dict[int, Fingerprint]:
    last_whole = load.records_read - 1  # a stalled upload may end within its last record
    marks = _marks(connection, format_, load, numbers=numbers, places=[last_whole])
    found = {}
    for digest, alike in marks.numbers.items():
        for turn, number in enumerate(alike):
            places = sorted({marks.places[number], last_whole} - {0})
            beginnings = [(place, marks.beginnings[place]) for place in places]
            found[number] = Fingerprint(
                digest=digest,
                turn=turn,
                alike=len(alike),
                beginnings=None if format_.snapshot or format_.sent_by == "service" else beginnings,
            )
    return found


def found_in(
    connection: Connection, format_: Format, load: Load, wanted: Sequence[Adjustment]
) -> dict[int, Adjustment]:
    """By the number that each record has in this load. Of two for one record, the later holds."""
    prints = [one.fingerprint for one in wanted if one.fingerprint and one.file_id != load.file_id]
    marks = _Marks({}, {}, {})
    if prints:
        places = {place for one in prints for place, _ in one.beginnings or ()}
        digests = {one.digest for one in prints}
        marks = _marks(connection, format_, load, digests=digests, places=places)
    found = {}
    for one in wanted:
        is_own = one.file_id == load.file_id
        if number := one.record_number if is_own else _number_of(one.fingerprint, marks):
            found[number] = one.with_(record_number=number)
    return found


def _number_of(record: Fingerprint | None, marks: _Marks) -> int | None:
    if not record or record.turn >= len(alike := marks.numbers.get(record.digest, [])):
        return None
    if record.beginnings is None:
        # With fewer of them, it is not known which one was left out.
        return alike[record.turn] if len(alike) >= record.alike else None
    # A shorter file has no word on the records that it lacks.
    begins_alike = all(marks.beginnings.get(at, sent) == sent for at, sent in record.beginnings)
    is_in_place = marks.places[alike[record.turn]] in dict(record.beginnings)
    return alike[record.turn] if begins_alike and is_in_place else None


def _marks(
    connection: Connection,
    format_: Format,
    load: Load,
    *,
    numbers: Collection[int] = (),
    digests: Collection[str] = (),
    places: Collection[int] = (),
) -> _Marks:
    values = {"numbers": [*numbers], "digests": [*digests], "places": [*places]}
    query = sql.SQL(_MARKS).format(texts_as_sent(format_, "load"))
    marks = _Marks(defaultdict(list), {}, {})
    for number, place, digest, beginning in connection.execute(
        query, values | {"load": load.load_id}
    ):
        marks.numbers[digest].append(number)
        marks.places[number], marks.beginnings[place] = place, beginning
    return marks


# MD5, as the log outlives the server, and PostgreSQL's own hashes depend on the machine.
_MARKS = """
    with placed as materialized (
        select *, sum(('x' || left(digest, 8))::bit(32)::bigint * place)
            over (order by record_number rows unbounded preceding) as beginning
        from (
            select record_number, md5(coalesce(text, '')) as digest,
                row_number() over (order by record_number) as place
            from ({}) as records
        ) as records
    )

    select record_number, place, digest, beginning::text from placed
    where place = any(%(places)s::int[]) or digest in (
        select unnest(%(digests)s::text[])
        union all
        select digest from placed where record_number = any(%(numbers)s::int[])
    )
    order by place
"""
