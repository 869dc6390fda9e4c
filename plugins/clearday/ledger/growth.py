"""An upload that stalled, or a file that grows: the longer one supersedes its own beginning.

Only files of one name and first record are compared, and each pair only once.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping
from datetime import datetime

from psycopg import sql

from clearday.layouts import Catalogue, Format
from clearday.ledger.adjustments import texts_as_sent
from clearday.ledger.standing import Entry
from clearday.warehouse import Connection, scalar


def outgrown(
    connection: Connection,
    catalogue: Catalogue,
    counting: Collection[Entry],
    copies: Mapping[int, Collection[Entry]],
) -> dict[int, int]:
    """By file: the one that counts in its place. A file also goes by the names of its `copies`."""
    namesakes: defaultdict[Hashable, dict[int, Entry]] = defaultdict(dict)
    for entry in counting:
        if entry.records_read and not entry.snapshot:
            for name in {one.file_name for one in (entry, *copies.get(entry.file_id, ()))}:
                namesakes[name, entry.format, entry.participant_id][entry.file_id] = entry
    comparer = _Comparer(connection, catalogue)
    longer: dict[int, int] = {}
    for files in namesakes.values():
        for alike in comparer.starting_alike(_with_a_rival(files.values())):
            longer |= dict(_nearest_continuations(comparer, alike))

    def longest(file_id: int) -> int:
        while file_id in longer:
            file_id = longer[file_id]
        return file_id

    return {file_id: longest(file_id) for file_id in longer}


def _with_a_rival(files: Collection[Entry]) -> list[Entry]:
    """A file that is dated only by its arrival may be of any day."""
    if len(files) > 1 and any(file.is_date_assumed for file in files):
        return list(files)
    by_day = defaultdict(list)
    for file in files:
        by_day[file.business_date].append(file)
    return [file for same_day in by_day.values() if len(same_day) > 1 for file in same_day]


def _nearest_continuations(comparer: "_Comparer", files: list[Entry]) -> Iterator[tuple[int, int]]:
    files = sorted(files, key=_extent)
    for place, file in enumerate(files, 1):
        for other in files[place:]:
            is_undated = file.is_date_assumed or other.is_date_assumed
            is_same_day = is_undated or file.business_date == other.business_date
            if is_same_day and comparer.begins(file, other):
                yield file.file_id, other.file_id
                break


def _extent(file: Entry) -> tuple[int, datetime, int, int]:
    """Of two with as many records, the smaller may be cut within its last."""
    return file.records_read, file.created_at or datetime.min, file.size_bytes, file.file_id


class _Comparer:
    """Keeps its answers in the ledger, so that a night reads no earlier day's records."""

    def __init__(self, connection: Connection, catalogue: Catalogue) -> None:
        self._connection, self._formats = connection, catalogue.formats
        firsts = connection.execute("table ledger.first_records").fetchall()
        self._firsts: dict[int | None, int] = dict(firsts)
        known = connection.execute("table ledger.beginnings")
        self._known = {(load_id, longer_id): answer for load_id, longer_id, answer in known}

    def starting_alike(self, files: list[Entry]) -> Iterator[list[Entry]]:
        by_first = defaultdict(list)
        for file in files:
            if file.load_id not in self._firsts and (format_ := self._format_of(file)):
                query = sql.SQL(_FIRST).format(texts_as_sent(format_, "load"))
                self._firsts[file.load_id] = scalar(self._connection, query, {"load": file.load_id})
            if file.load_id in self._firsts:
                by_first[self._firsts[file.load_id]].append(file)
        return (alike for alike in by_first.values() if len(alike) > 1)

    def begins(self, file: Entry, longer: Entry) -> bool:
        pair = file.load_id, longer.load_id
        if pair not in self._known and (format_ := self._format_of(file)):
            query = sql.SQL(_BEGINS).format(
                texts_as_sent(format_, "load"), texts_as_sent(format_, "longer")
            )
            values = {"load": file.load_id, "longer": longer.load_id, "count": file.records_read}
            self._known[pair] = scalar(self._connection, query, values)
        return bool(self._known.get(pair))

    def _format_of(self, file: Entry) -> Format | None:
        """None if a firm has removed it since."""
        return self._formats.get(str(file.format))


_FIRST = """
    insert into ledger.first_records
    select %(load)s, (
        select hashtextextended(text, 0) from ({}) as records order by record_number limit 1
    )
    returning digest
"""

# Where lines have no trailing blanks, a cut within the last record cannot be seen when it is read.
_BEGINS = """
    insert into ledger.beginnings
    select %(load)s, %(longer)s, count(*) = %(count)s
    from (select row_number() over (order by record_number), text from ({}) as records) as own
    inner join (
        select row_number() over (order by record_number), text from ({}) as records
    ) as longer using (row_number)
    where own.text = longer.text or row_number = %(count)s and starts_with(longer.text, own.text)
    returning is_beginning
"""
