"""Notices a file that repeats some records of another, which would count them twice.

Each file keeps one sorted array of its records' hashes: an index on every record would slow
every load, and ever more so as history grows. New files are pooled, so that each neighbour is
read once for all of them.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from psycopg import sql

from clearday.core.batching import in_batches
from clearday.layouts import Format
from clearday.ledger.loads import Load
from clearday.warehouse.areas import LIVE
from clearday.warehouse.database import Connection, lock_until_commit

WINDOW_DAYS = 31
POOL_RECORDS = 1_000_000
"""Bounds the memory. A larger file is a pool by itself."""

Digests = NDArray[np.int64]


class _File(NamedTuple):
    load_id: int
    file_id: int
    business_date: date

    def is_near(self, other: "_File") -> bool:
        return abs((self.business_date - other.business_date).days) <= WINDOW_DAYS


def record_repeats(connection: Connection, loads: Sequence[Load], format_: Format) -> None:
    """In the transaction that validates them."""
    if format_.snapshot or all(layout.recurs for layout in format_.details.values()):
        return
    for pooled in _pools(loads):
        digests = _digests(connection, pooled, format_)
        # So that of any two loads, the second sees the first.
        lock_until_commit(connection, f"repeats {format_.name}")
        repeats = list(_repeats(connection, pooled[0], digests))
        with connection.cursor() as cursor:
            with cursor.copy("copy ledger.repeats from stdin") as copy:
                for repeat in repeats:
                    copy.write_row(repeat)
            cursor.executemany(
                "insert into ledger.record_digests values (%s, %b) "
                "on conflict (load_id) do update set digests = excluded.digests",
                [(file.load_id, own.tobytes()) for file, own in digests.items()],
            )


def _pools(loads: Sequence[Load]) -> Iterator[list[Load]]:
    """Each is of one participant, and of dates that lie together."""
    in_order = sorted(loads, key=lambda load: (repr(load.participant_id), load.business_date))
    for _, own in groupby(in_order, lambda load: load.participant_id):
        yield from in_batches(own, lambda load: load.records_read, POOL_RECORDS)


def _repeats(
    connection: Connection, like: Load, digests: Mapping[_File, Digests]
) -> Iterator[tuple[int, int, int]]:
    """The later load, the earlier, and how many of the later one's records the earlier has."""
    pool = _Pool(digests)
    for file, own in digests.items() if len(digests) > 1 else ():
        for other, count, _ in pool.sharing(own):
            if other.file_id < file.file_id and other.is_near(file):
                yield file.load_id, other.load_id, count
    wanted = {
        "format": like.format,
        "participant": like.participant_id,
        "dates": list({file.business_date for file in digests}),
        "days": WINDOW_DAYS,
        "own": [file.load_id for file in digests],
    }
    for *about, stored in connection.cursor(binary=True).stream(_NEIGHBOURS, wanted):
        file = _File(*about)
        for other, count, others_count in pool.sharing(np.frombuffer(stored, "<i8")):
            if other.file_id < file.file_id and other.is_near(file):
                yield file.load_id, other.load_id, count
            elif other.file_id > file.file_id and other.is_near(file):
                yield other.load_id, file.load_id, others_count


class _Pool:
    """Several files' digests as one sorted array, in which a file has each at most once."""

    def __init__(self, digests: Mapping[_File, Digests]) -> None:
        self._files = list(digests)
        distinct, times = zip(*map(_tally, digests.values()), strict=True)
        owners = np.repeat(np.arange(len(distinct)), [each.size for each in distinct])
        joined = np.concatenate(distinct)
        order = joined.argsort(kind="stable")
        self._digests, self._owners = joined[order], owners[order]
        self._times = np.concatenate(times)[order]

    def sharing(self, digests: Digests) -> Iterator[tuple[_File, int, int]]:
        """Each file that has any of these: how many of these it has, and in how many records."""
        if not self._digests.size:
            return
        nearest = self._digests.take(self._digests.searchsorted(digests), mode="clip")
        shared, times = _tally(digests[nearest == digests])
        firsts = self._digests.searchsorted(shared)
        sizes = self._digests.searchsorted(shared, side="right") - firsts
        places = np.arange(sizes.sum()) + np.repeat(firsts - (sizes.cumsum() - sizes), sizes)
        owners, owner_of = np.unique(self._owners[places], return_inverse=True)
        given = np.bincount(owner_of, np.repeat(times, sizes))
        pooled = np.bincount(owner_of, self._times[places])
        for owner, count, own_count in zip(owners, given, pooled, strict=True):
            yield self._files[owner], int(count), int(own_count)


def _tally(digests: Digests) -> tuple[Digests, NDArray[np.intp]]:
    return np.unique(digests, return_counts=True)


_NEIGHBOURS = """
    select load_id, file_id, business_date, digests
    from ledger.loads inner join ledger.record_digests using (load_id)
    where format = %(format)s
        and business_date = any(array(
            select distinct day + shift
            from unnest(%(dates)s::date[]) as day,
                generate_series(-%(days)s::int, %(days)s::int) as shift
        ))
        and participant_id is not distinct from %(participant)s
        and load_id <> all(%(own)s::int[])
"""

# Another file may repeat a record as it was sent, as well as with the fields that were set.
_BEFORE_SETTING = """(
    select load_id, sent ->> 'raw' as raw, false as is_rejected
    from ledger.adjusted_records
    inner join ledger.audit_log using (entry_id)
    inner join ledger.loads using (load_id, file_id)
    where adjusted ->> 'raw' <> sent ->> 'raw'
) as records"""

_DIGESTS = """
    select load_id, string_agg(int8send(digest), '') from ({}) as records group by load_id
"""


def _digests(
    connection: Connection, loads: Sequence[Load], format_: Format
) -> dict[_File, Digests]:
    """Of the accepted records: one sent again because it was rejected counts only once."""
    text = sql.SQL("substr(raw, 17)" if format_.framing == "mro" else "raw")  # past its number
    select = sql.SQL(
        "select load_id, hashtextextended({}, 0) as digest from {} "
        "where load_id = any(%(ids)s::int[]) and not is_rejected"
    )
    tables = [LIVE.table(layout) for layout in format_.details.values() if not layout.recurs]
    records = sql.SQL(" union all ").join(
        select.format(text, table) for table in [*tables, sql.SQL(_BEFORE_SETTING)]
    )
    ids = {"ids": [load.load_id for load in loads]}
    query = sql.SQL(_DIGESTS).format(records)
    found = connection.execute(query, ids, binary=True, prepare=False)
    packed: dict[int, bytes] = dict(found.fetchall())
    return {
        _File(load.load_id, load.file_id, load.business_date or date.min): np.sort(
            np.frombuffer(packed.get(load.load_id, b""), ">i8").astype("<i8")
        )
        for load in loads
    }
