"""Which files count. A pure function of what came and what people did, in the order of both.

The order in which files were loaded plays no part, so they may be loaded in any.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import count, islice
from typing import Literal, NamedTuple

from clearday.layouts.model import Snapshot
from clearday.ledger import book_coverage
from clearday.ledger.actions import Action
from clearday.ledger.loads import State

Status = Literal["loaded", "duplicate", "superseded", "withdrawn", "refused", "failed", "unpacked"]

_WITHOUT_RECORDS: dict[State, Status] = {
    "refused": "refused",
    "failed": "failed",
    "unpacked": "unpacked",
}


@dataclass(frozen=True, kw_only=True, slots=True)
class Entry:
    """A file, with the load that speaks for it if one has got far enough."""

    file_id: int
    file_name: str
    received_at: datetime
    size_bytes: int = 0
    feed: str | None = None
    failure: str | None = None
    """Why its last finished load failed, if it did. An earlier one may still speak for it."""
    load_id: int | None = None
    state: State | None = None
    format: str | None = None
    snapshot: Snapshot | None = None
    is_format_certain: bool = True
    business_date: date | None = None
    is_dated_by_header: bool = False
    is_date_assumed: bool = False
    created_at: datetime | None = None
    participant_id: str | None = None
    zone: str | None = None
    content_sha256: str | None = None
    records_read: int = 0
    covers: book_coverage.Covers = None
    due_dates: Sequence[date] | None = None
    obligation_ids: Sequence[str] | None = None

    @property
    def is_whole(self) -> bool:
        return self.state not in (None, *_WITHOUT_RECORDS)

    @property
    def series(self) -> Hashable:
        """Files of different series neither replace nor repeat each other."""
        return self.format, self.feed if self.snapshot == "feed" else None

    @property
    def content(self) -> Hashable:
        # An empty delivery has no records to count twice, and is the arrival of its own day. So
        # is a snapshot that is the same as the day before's.
        is_of_its_day = not self.records_read or (self.snapshot and not self.is_dated_by_header)
        return self.series, self.content_sha256, self.business_date if is_of_its_day else None


class Act(NamedTuple):
    file_id: int
    action: Action
    acted_at: datetime


class Verdict(NamedTuple):
    status: Status
    duplicate_of: int | None = None
    superseded_by: int | None = None
    replaces: int | None = None
    """The last snapshot that this one took the place of."""


def decide(entries: Sequence[Entry], acts: Iterable[Act]) -> dict[int, Verdict]:
    """Takes both in order. A file that is still unread, and not withdrawn, gets no verdict."""
    history = _History({entry.file_id: entry for entry in entries})
    later = deque(acts)
    for entry in entries:
        while later and later[0].acted_at < entry.received_at:
            history.act(later.popleft())
        history.arrive(entry)
    for act in later:
        history.act(act)
    return history.verdicts()


class _History:
    def __init__(self, entries: Mapping[int, Entry]) -> None:
        self._entries = entries
        self._clock = count()
        self._came: dict[int, int] = {}
        self._withdrawn: set[int] = set()
        self._original_of: dict[int, int] = {}
        # These two hold the files that are neither withdrawn nor duplicates.
        self._by_content: defaultdict[Hashable, set[int]] = defaultdict(set)
        self._by_slot: defaultdict[Hashable, set[int]] = defaultdict(set)

    def arrive(self, entry: Entry) -> None:
        self._came[entry.file_id] = next(self._clock)
        self._claim(entry)

    def act(self, act: Act) -> None:
        if not (entry := self._entries.get(act.file_id)):
            return
        if act.action == "withdraw":
            self._withdrawn.add(entry.file_id)
            self._release(entry)
        elif act.action == "resend":
            if self._slot(entry):
                self.arrive(entry)
        elif entry.file_id in self._withdrawn or entry.file_id in self._original_of:
            self._withdrawn.discard(entry.file_id)
            self._claim(entry)

    def verdicts(self) -> dict[int, Verdict]:
        found = {}
        for file_id, entry in self._entries.items():
            if file_id in self._withdrawn:
                found[file_id] = Verdict("withdrawn", self._original_of.get(file_id))
            elif entry.state and entry.state in _WITHOUT_RECORDS:
                found[file_id] = Verdict(_WITHOUT_RECORDS[entry.state])
            elif file_id in self._original_of:
                found[file_id] = Verdict("duplicate", self._original_of[file_id])
            elif entry.is_whole and not self._slot(entry):
                found[file_id] = Verdict("loaded")
        for rivals in self._by_slot.values():
            latest_first = sorted(rivals, key=self._rank, reverse=True)
            for place, file_id in enumerate(latest_first):
                later = (n for n in islice(latest_first, place) if self._replaces(n, file_id))
                if (successor := next(later, None)) is not None:
                    found[file_id] = Verdict("superseded", superseded_by=successor)
                else:
                    earlier = (n for n in latest_first[place + 1 :] if self._replaces(file_id, n))
                    found[file_id] = Verdict("loaded", replaces=next(earlier, None))
        return found

    def _claim(self, entry: Entry) -> None:
        """A file is a duplicate only of one that counts at that moment, and then stays one."""
        file_id = entry.file_id
        if file_id not in self._came or file_id in self._withdrawn or not entry.is_whole:
            return
        self._release(entry)
        self._original_of.pop(file_id, None)
        if twins := [twin for twin in self._by_content[entry.content] if self._counts(twin)]:
            self._original_of[file_id] = min(twins)
            return
        self._by_content[entry.content].add(file_id)
        if slot := self._slot(entry):
            self._by_slot[slot].add(file_id)

    def _release(self, entry: Entry) -> None:
        self._by_content[entry.content].discard(entry.file_id)
        self._by_slot[self._slot(entry)].discard(entry.file_id)

    def _counts(self, file_id: int) -> bool:
        slot = self._slot(self._entries[file_id])
        return not slot or not any(
            self._rank(rival) > self._rank(file_id) and self._replaces(rival, file_id)
            for rival in self._by_slot[slot]
        )

    def _replaces(self, later: int, earlier: int) -> bool:
        return book_coverage.replaces(self._entries[later].covers, self._entries[earlier].covers)

    def _slot(self, entry: Entry) -> Hashable:
        """What snapshots compete for. None for a file that adds to others."""
        if entry.snapshot and entry.is_format_certain:
            return entry.series, entry.participant_id, entry.zone, entry.business_date
        return None

    def _rank(self, file_id: int) -> tuple[datetime, str, int]:
        entry = self._entries[file_id]
        if entry.snapshot == "header_time":
            return entry.created_at or datetime.min, entry.file_name, self._came[file_id]
        return datetime.min, "", self._came[file_id]
