"""The truth as far as the files in hand could tell it.

Where they show that something is wanting, only the whole truth will do. Where nothing could
show it, as with a file that may yet come tonight, a deal may stand as it did before.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from clearday.simulation.truth.facts import Deal, File, Line, Need, Parcel, Version
from clearday.simulation.truth.firm import Firm

_ZERO = Decimal(0)
_CANCELLED, _SAY_COMPARED = "03", ("01", "17", "26", "27")
Amounts = set[Decimal]


class PaymentKey(NamedTuple):
    source: str
    day: date


@dataclass(frozen=True)
class Payment:
    truth: Decimal | None
    """None while a trade in it has no money yet."""
    possible: Amounts
    """What may be shown without a mark."""
    must_show: bool
    is_stated: bool
    """We have read the clearing house's statement of it."""
    deals: list[Deal]


class Knowledge:
    def __init__(self, firm: Firm, now: datetime, today: date) -> None:
        """With the parcels that had come by `now`, and the business done up to `today`."""
        self._history, self._today = firm.history, today
        self.in_hand = [p.as_of(now) for p in firm.parcels if p.arrives_at <= now < p.withdrawn_at]
        self._read = {line for parcel in self.in_hand for line in _readable(parcel)}
        self._hidden = {p.damage[0] for p in self.in_hand if p.damage and p.hides_dates}
        come = {parcel.file for parcel in self.in_hand}
        latest = {file.format.name: file.day for file in sorted(come, key=lambda file: file.day)}
        self.overdue = [
            file
            for file in self._history.files
            if file.format.framing == "mro"
            and file not in come
            and file.day < latest.get(file.format.name, date.min)
        ]
        """FICC sends each file every day, so these are known to be missing."""
        self._known_of = self._read | {line for file in self.overdue for line in file.lines}
        for parcel in self.in_hand:
            if parcel.file.format.name != "nscc-03701":  # our own copy says nothing unless read
                self._known_of.update(parcel.lines)

    def payments(self) -> dict[PaymentKey, Payment]:
        deals: dict[PaymentKey, list[Deal]] = defaultdict(list)
        for deal in self._history.deals:
            for day in {day for version in self._so_far(deal) for day in version.cash}:
                deals[PaymentKey(deal.source, day)].append(deal)
        return {key: self._payment(key, its_deals) for key, its_deals in deals.items()}

    def needs(self) -> Iterator[Need]:
        """An answer that we cannot read is a need of its own, and takes the other's place."""
        come = self._read | {parcel.damage[0] for parcel in self.in_hand if parcel.damage}
        for need in self._history.needs:
            if all(map(self.has_read, need.shown_by)) and need.ended_by not in come:
                yield need

    def unreadable(self) -> Iterator[Parcel]:
        """Those in hand with something that no other parcel has given us."""
        for parcel in self.in_hand:
            is_spoilt = parcel.is_cut or (parcel.damage and not self._is_retold(parcel.damage[0]))
            if is_spoilt and not self.has_read(parcel.file):
                yield parcel

    def open_fails(self) -> list[tuple[str, Decimal]] | None:
        """None if the latest 1019 in hand is not whole."""
        files = [parcel.file for parcel in self.in_hand if parcel.file in self._history.fails]
        latest = max(files, key=lambda file: file.day, default=None)
        return self._history.fails[latest] if latest and self.has_read(latest) else None

    def rebates(self) -> Decimal:
        """Each calendar day earns once, on the latest book that we have of it."""
        books = [file for file in self._history.rebates if self.has_read(file)]
        ends = [book.day for book in books[1:]] + [book.next_day for book in books[-1:]]
        years = (
            self._history.rebates[book] * (end - book.day).days
            for book, end in zip(books, ends, strict=True)
        )
        return sum(years, _ZERO) / 360

    def has_read(self, what: Line | File) -> bool:
        return self._read.issuperset(what.lines if isinstance(what, File) else [what])

    def _payment(self, key: PaymentKey, deals: list[Deal]) -> Payment:
        def totals(*, of_what_is_read: bool) -> Amounts:
            sums = {_ZERO}
            for deal in deals:
                amounts = self._amounts(deal, key.day, of_what_is_read=of_what_is_read)
                sums = {so_far + amount for so_far in sums for amount in amounts}
            return sums

        latest = [self._so_far(deal)[-1].cash.get(key.day, _ZERO) for deal in deals]
        return Payment(
            truth=None if None in latest else sum(filter(None, latest), _ZERO),
            possible=totals(of_what_is_read=False),
            # Nobody could make a row for a distant day that only an unread record names.
            must_show=_ZERO not in totals(of_what_is_read=True),
            is_stated="funds" in key.source and deals[0].parts[0] in self._read,
            deals=deals,
        )

    def _amounts(self, deal: Deal, day: date, *, of_what_is_read: bool) -> Amounts:
        versions = self._so_far(deal)
        known = [index for index, version in enumerate(versions) if self._is_known_of(version)]
        if known and not self._is_out_of_sight(deal, versions[known[-1]], day, of_what_is_read):
            amounts = {version.cash.get(day, _ZERO) for version in versions[known[-1] :]}
        else:
            amounts = {_ZERO, *(version.cash.get(day, _ZERO) for version in versions)}
        return {amount for amount in amounts if amount is not None}

    def _is_retold(self, line: Line) -> bool:
        """Whether later records of its trade have told us all that it would have."""
        kind, reference = line.record.layout.name, line.record.values.get("xref", "")
        lines = [each for file in self._history.files for each in file.lines]
        later = (each.record for each in lines[lines.index(line) :] if each in self._read)
        return kind != _CANCELLED and any(
            "settlement_date" in values or (kind in _SAY_COMPARED and layout.name in _SAY_COMPARED)
            for layout, values, _ in later
            if values.get("xref") == reference
        )

    def _so_far(self, deal: Deal) -> list[Version]:
        return [version for version in deal.versions if version.day <= self._today]

    def _is_known_of(self, version: Version) -> bool:
        summary = version.summary
        return version.line in self._known_of or bool(
            summary and self._known_of.issuperset(summary.lines)
        )

    def _is_out_of_sight(
        self, deal: Deal, version: Version, day: date, of_what_is_read: bool
    ) -> bool:
        """Whether it rests on an unread record, with no sign that this is about `day`."""
        own = [version.line] if version.line else []
        earlier = deal.parts[: deal.parts.index(own[0])] if deal.parts else []
        if any(line not in self._known_of for line in earlier):
            return True
        return any(
            day > line.file.next_day and (of_what_is_read or line in self._hidden)
            for line in (*earlier, *own)
            if line not in self._read
        )


def _readable(parcel: Parcel) -> list[Line]:
    spoilt = parcel.damage and parcel.damage[0]
    return [] if parcel.is_cut else [line for line in parcel.lines if line is not spoilt]
