"""What an adjustment would do. It is tried on a copy of the staged records, and may be refused."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from clearday.core.errors import CleardayError
from clearday.core.text import counted, visible
from clearday.ledger import adjustments, following, loads
from clearday.ledger.adjustments import RULES, Action, Adjustment
from clearday.ledger.files import LedgerFile
from clearday.pipeline.adjusting.trial import Trial, trial_of
from clearday.quality.privacy import MASK
from clearday.quality.stored import StoredFinding
from clearday.reports.staged_record import StagedRecord, read_record
from clearday.warehouse import Connection, Warehouse


@dataclass(frozen=True)
class Wish:
    """What a person asks for."""

    file: LedgerFile
    number: int
    action: Action
    by: str
    reason: str
    typed: Mapping[str, str] = field(default_factory=dict)
    """The values to set, by field."""


class Change(NamedTuple):
    before: StagedRecord
    after: StagedRecord

    @property
    def rows(self) -> list[tuple[str, str, str]]:
        """Its status, and each field that is not blank: the name, before and after."""
        old, new = values_of(self.before), values_of(self.after)
        rows = [("status", self.before.status, self.after.status)]
        rows += [(name, old.get(name, ""), new.get(name, "")) for name in new | old]
        return [row for row in rows if any(row[1:])]

    @property
    def in_words(self) -> str:
        changed = (f"{name} {old}, now {new}" for name, old, new in self.rows if old != new)
        return "; ".join(changed) or "its account"

    @property
    def remaining(self) -> list[StoredFinding]:
        """What the edits still say of it."""
        findings = [] if self.after.status == "voided" else self.after.findings
        return [one for one in findings if one.rule not in RULES.values()]


@dataclass(frozen=True)
class Proposal:
    wish: Wish
    entries: list[Adjustment]
    """For the log: the record's own, then those of the records that go with it."""
    changes: list[Change]
    """The record's own, then that of each other which changes with it."""
    at_stake: Decimal | None
    """The largest of their money before, their money after and their items'. None if not known."""

    @property
    def subject(self) -> str:
        """With no whole account number."""
        wish, own = self.wish, self.entries[0]
        others = len(self.entries) - 1
        with_others = f", with {counted(others, 'other record')}" if others else ""
        act = f"{wish.action} {own.changes}".strip()
        return visible(f"{wish.file.file_name}, record {wish.number}: {act}{with_others}")

    @property
    def digest(self) -> str:
        """Of all that a person is shown."""
        shown = self.subject, [change.rows for change in self.changes]
        return hashlib.sha256(repr(shown).encode()).hexdigest()


class RefusedAdjustmentError(CleardayError):
    """The edits reject the record as it would be."""

    def __init__(self, message: str, findings: Sequence[StoredFinding] = ()) -> None:
        super().__init__(message)
        self.findings = findings


def propose(warehouse: Warehouse, wish: Wish) -> Proposal:
    """Stores nothing."""
    with warehouse.connect() as connection:
        read_record(connection, warehouse.catalogue, wish.file, wish.number)  # or says why not
        _require_counting(wish)
        in_force = in_force_in(warehouse, connection, wish.file)
        ending = _ending(wish, in_force)
        lasting = {number: one for number, one in in_force.items() if number not in ending}
        with trial_of(warehouse, connection, wish.file, wish.number) as trial:
            trial.apply(lasting.values())
            made = {} if wish.action == "undo" else _made(wish, trial, lasting)
            numbers = sorted({*made, *ending, *trial.validate((lasting | made).values())})
            old, new = trial.published(numbers), trial.records(numbers)
            changes = {n: Change(old[n], new[n]) for n in (wish.number, *numbers)}
            _require_sound(wish, [changes[number] for number in made], trial.consequent_rules)
            at_stake = trial.at_stake(numbers)
    entries = {number: _entry(wish, number, "undo") for number in ending} | made
    for number in entries.keys() & in_force.keys():
        entries[number] = entries[number].with_(replaces=in_force[number].entry_id)
    own = entries.pop(wish.number)
    return Proposal(wish, [own, *entries.values()], list(changes.values()), at_stake)


def in_force_in(
    warehouse: Warehouse, connection: Connection, file: LedgerFile
) -> dict[int, Adjustment]:
    """By record, whether or not a build has published them yet."""
    [load] = loads.get(connection, [file.load_id or 0])
    wanted = adjustments.within_reach(connection, [file.file_id]).get(file.file_id, [])
    return following.found_in(connection, warehouse.catalogue.get(str(file.format)), load, wanted)


def values_of(record: StagedRecord) -> dict[str, str]:
    return {field.name: field.shown for field in record.fields}


def _require_counting(wish: Wish) -> None:
    file = wish.file
    if wish.action != "undo" and (file.is_withdrawn or file.status != "loaded"):
        status = "withdrawn" if file.is_withdrawn else file.status
        raise CleardayError(
            f"{file.file_name} is {status}, so its records count nowhere. "
            "Adjust the record in the file that counts."
        )


def _ending(wish: Wish, in_force: Mapping[int, Adjustment]) -> list[int]:
    """The records that start again from how they were sent."""
    if not (current := in_force.get(wish.number)):
        if wish.action == "undo":
            raise CleardayError(f"Record {wish.number} has no adjustment to undo.")
        return []
    if current.action == "void" and current.behind_head:
        head = wish.number - current.behind_head
        raise CleardayError(f"Record {wish.number} was voided with record {head}. Undo that one.")
    if current.action == wish.action != "set":
        raise CleardayError(f"Record {wish.number} is {current.action}ed already.")
    if current.action == "set" and wish.action == "accept":
        raise CleardayError("Its fields are set. To accept it as it was sent, undo that first.")
    if current.action == "set" and wish.action != "undo":
        return []
    return [n for n, one in in_force.items() if wish.number in (n, n - one.behind_head)]


def _entry(wish: Wish, number: int, action: Action) -> Adjustment:
    return Adjustment(
        action=action,
        file_id=wish.file.file_id,
        record_number=number,
        acted_by=wish.by,
        reason=wish.reason,
        behind_head=number - wish.number,
    )


def _made(wish: Wish, trial: Trial, lasting: Mapping[int, Adjustment]) -> dict[int, Adjustment]:
    """Applied to the trial. An asset's lots are voided with it, or set where they repeat it."""
    numbers = [wish.number, *(() if wish.action == "accept" else trial.followers(wish.number))]
    old, shown = trial.records(numbers), trial.published(numbers)
    made = {number: _entry(wish, number, wish.action) for number in numbers}
    if wish.action == "set":
        to_set = trial.texts_to_set(wish.number, numbers, wish.typed)
        made = {number: made[number].with_(texts=own) for number, own in to_set.items()}
    trial.apply(made.values())
    new = trial.records(made)
    for number, one in made.items():
        earlier = lasting.get(number) or _entry(wish, number, wish.action)
        # The trial has no findings yet to tell that a record must be hidden.
        is_misaligned = shown[number].is_misaligned or earlier.is_misaligned
        before = values_of(old[number])
        if is_misaligned:
            before = {name: MASK * len(value) for name, value in before.items()}
        if wish.action == "set":
            texts, values = earlier.texts | one.texts, values_of(new[number])
            before = {name: before.get(name, "") for name in texts} | earlier.before
            after = {name: values.get(name, "") for name in texts}
        else:
            texts, after = {}, {}
            before = {name: value for name, value in (before | earlier.before).items() if value}
        made[number] = one.with_(
            texts=texts, before=before, after=after, is_misaligned=is_misaligned
        )
    return made


def _require_sound(wish: Wish, changes: list[Change], consequent: Collection[str]) -> None:
    """A record may still fall with another that is rejected, or two could never be mended."""
    for before, after in changes:
        name = f"Record {after.record_number} of {wish.file.file_name}"
        if wish.action == "set":
            faults = [one for one in after.findings if one.outcome in ("reject", "drop")]
            if faults := [one for one in faults if one.rule not in consequent]:
                raise RefusedAdjustmentError(f"{name} would not pass the edits.", faults)
        elif wish.action == "accept":
            if after.status == "dropped":
                raise CleardayError(f"{name} is of no known type. Set its type, or void it.")
            if before.is_misaligned or after.is_misaligned:
                raise CleardayError(
                    f"{name} may have shifted, so that any field may hold a customer's account. "
                    "Set its fields, or void it."
                )
            [accepted] = (one for one in after.findings if one.rule == RULES["accept"])
            if sum(one.override_reason == accepted.override_reason for one in after.findings) == 1:
                others = [one for one in after.findings if one.outcome == "reject"]
                fault = "is rejected only with another. Adjust that one" if others else None
                raise RefusedAdjustmentError(f"{name} {fault or 'is not rejected'}.", others)
