"""Notices a file that repeats some records of another, which would count them twice.

Each file keeps one sorted array of its records' hashes: an index on every record would slow
every load, and ever more so as history grows.
"""

import numpy as np
from numpy.typing import NDArray
from psycopg import sql

from clearday.layouts import Format
from clearday.ledger.loads import Load
from clearday.warehouse.areas import LIVE
from clearday.warehouse.database import Connection

WINDOW_DAYS = 31
_MRO_DATA = "substr(raw, 17)"  # the bytes before these number the record within its file

Digests = NDArray[np.int64]


def record_repeats(connection: Connection, load: Load, format_: Format) -> None:
    """The caller holds the `validate` lock, so of any two loads the second sees the first."""
    if format_.snapshot or all(layout.recurs for layout in format_.details.values()):
        return
    own = _digests(connection, load.load_id, format_)
    repeats = []
    window = {"days": WINDOW_DAYS, "load_id": load.load_id}
    for other_id, is_earlier, stored in connection.cursor(binary=True).stream(_NEIGHBOURS, window):
        pair = [(load.load_id, own), (other_id, np.frombuffer(stored, "<i8"))]
        (later_id, later), (earlier_id, earlier) = pair if is_earlier else reversed(pair)
        if count := _count_among(later, earlier):
            repeats.append((later_id, earlier_id, count))
    for repeat in repeats:
        connection.execute("insert into ledger.repeats values (%s, %s, %s)", repeat)
    connection.execute(
        "insert into ledger.record_digests values (%s, %b) "
        "on conflict (load_id) do update set digests = excluded.digests",
        [load.load_id, own.tobytes()],
    )


_NEIGHBOURS = """
    select other.load_id, other.file_id < this.file_id, digests
    from ledger.loads as this
    inner join ledger.loads as other
        on other.format = this.format
        and other.business_date >= this.business_date - %(days)s::int
        and other.business_date <= this.business_date + %(days)s::int
        and other.participant_id is not distinct from this.participant_id
        and other.file_id <> this.file_id
    inner join ledger.record_digests on record_digests.load_id = other.load_id
    where this.load_id = %(load_id)s
"""


def _digests(connection: Connection, load_id: int, format_: Format) -> Digests:
    """Of the accepted records: one sent again because it was rejected counts only once."""
    text = sql.SQL(_MRO_DATA if format_.framing == "mro" else "raw")
    select = sql.SQL("select {} as text from {} where load_id = %(id)s and not is_rejected")
    records = sql.SQL(" union all ").join(
        select.format(text, LIVE.table(layout))
        for layout in format_.details.values()
        if not layout.recurs
    )
    query = sql.SQL("select string_agg(int8send(hashtextextended(text, 0)), '') from ({}) as r")
    [(packed,)] = connection.execute(query.format(records), {"id": load_id}, binary=True)
    return np.sort(np.frombuffer(packed or b"", ">i8").astype("<i8"))


def _count_among(digests: Digests, others: Digests) -> int:
    if not others.size:
        return 0
    nearest = others.take(others.searchsorted(digests), mode="clip")
    return int(np.count_nonzero(nearest == digests))
