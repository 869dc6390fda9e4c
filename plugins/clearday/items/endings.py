"""Why an item's cause has gone: which files showed it, or whose act took it away.

A build brings files or people's acts, and not both while any item is open, so that this is known.
"""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from typing import NamedTuple

from psycopg.rows import args_row
from psycopg.types.json import Jsonb
from pydantic import BaseModel

from clearday.core.people import CLEARDAY
from clearday.core.text import firm_number
from clearday.layouts import Catalogue
from clearday.ledger.publishing import Changes
from clearday.warehouse import Connection

_MOST_NAMED = 5
_OF_ONE_FILE = {"refused_file", "failed_file", "dropped_records", "rejected_records"}
_VERBS = {
    "withdraw": "withdrew",
    "reinstate": "put back",
    "replay": "replayed",
    "adjust": "adjusted",
    "undo_adjustment": "undid an adjustment of",
    "restore": "restored",
}


class Act(NamedTuple):
    by: str
    words: str
    file_id: int | None = None
    service: str | None = None
    """Its file's. None if it may bear on any."""
    record_number: int | None = None
    takes_out: bool = False
    """It withdraws that file, or voids that record."""


class Arrival(NamedTuple):
    file_id: int
    load_id: int | None
    file_name: str
    format: str | None
    service: str | None
    participant_id: str | None
    business_date: date | None


class Ended(NamedTuple):
    """As much of an item as tells which of a build's files or acts can have ended it."""

    kind: str
    service: str
    participant_id: str | None
    file_id: int | None
    file_name: str | None
    record_number: int | None
    """Only if a person has adjusted it."""
    opened_on: date | None
    settled_by: Sequence[str] | None


class Ending(NamedTuple):
    event: str
    acted_by: str
    note: str


class Reasons(BaseModel, frozen=True):
    """What a build has brought."""

    acts: list[Act] = []
    files: list[Arrival] = []

    def ending(self, item: Ended) -> Ending:
        files = self._files_for(item)
        names = _listed([file.file_name for file in files])
        if files and not self.acts:
            verb = "was" if len(files) == 1 else "were"
            return Ending("resolved", CLEARDAY, f"Its cause was gone once {names} {verb} loaded.")
        if not self.acts:
            return Ending("removed", CLEARDAY, "No file or act explains it, but it is not found.")
        if acts := self._acts_sure_to_end(item):
            files = []
        acts = acts or self._acts_that_may_end(item)
        said = [*dict.fromkeys(act.words for act in acts)] + [f"{names} came"] * bool(files)
        return Ending(
            "removed",
            ", ".join(sorted({act.by for act in acts})),
            f"{'One of these took its cause away: ' * (len(said) > 1)}{_listed(said, '; ')}.",
        )

    def _acts_sure_to_end(self, item: Ended) -> list[Act]:
        """Any other act on its file may have changed nothing for it."""
        own = [act for act in self.acts if act.file_id and act.file_id == item.file_id]
        if item.kind in _OF_ONE_FILE:
            return own
        return [
            act for act in own if act.takes_out and act.record_number in (None, item.record_number)
        ]

    def _acts_that_may_end(self, item: Ended) -> list[Act]:
        """The likeliest first, as only a few are named."""
        acts = [act for act in self.acts if act.service in (item.service, None)]
        if item.service == "Files" or not acts:
            acts = self.acts
        if item.record_number:
            own = item.file_id, item.record_number
            acts = [a for a in acts if not a.record_number or (a.file_id, a.record_number) == own]
        return sorted(acts, key=lambda act: act.file_id not in (item.file_id, None)) or self.acts

    @property
    def adjusted_records(self) -> tuple[list[int | None], list[int | None]]:
        """Their files' ids, and their numbers."""
        acts = [act for act in self.acts if act.record_number]
        return [act.file_id for act in acts], [act.record_number for act in acts]

    def _files_for(self, item: Ended) -> list[Arrival]:
        ours = firm_number(item.participant_id or "")
        tests: list[Callable[[Arrival], bool]] = [
            lambda file: file.service in (item.service, None) or item.service == "Files",
            lambda file: file.format in (item.settled_by or ()),
            lambda file: file.service == item.service or bool(item.settled_by),
            lambda file: not ours or firm_number(file.participant_id or ours) == ours,
        ]
        if item.service == "Files" and not item.settled_by:
            tests.append(lambda file: file.file_name == item.file_name)
            tests.append(lambda file: file.business_date == item.opened_on)
        files = self.files
        for test in tests:
            files = list(filter(test, files)) or files
        return files


def of_build(
    connection: Connection,
    catalogue: Catalogue,
    changes: Changes,
    *,
    are_settings_new: bool,
    are_rules_new: bool,
) -> Reasons:
    """Before the changes are published."""
    standings = changes.standings
    values = {
        "file_ids": list(standings),
        "load_ids": [standing.load_id for standing in standings.values()],
        "statuses": [standing.status for standing in standings.values()],
        "actions": list(_VERBS),
    }
    entries = changes.outlook.entries
    services = {one: catalogue.service_of(entries[one].format) for one in standings}
    acts = [
        act._replace(service=services[act.file_id or 0])
        for act in _acts(connection, _ACTS_ON_FILES, values)
    ]
    acted_on = {act.file_id for act in acts}
    had = {row[0]: row[1:] for row in connection.execute(_PUBLISHED, values)}
    arrived = []
    for file_id in sorted(standings.keys() - acted_on):
        status, load_id = had.get(file_id, (None, None))
        if status in (None, "failed", "refused"):
            arrived.append(file_id)
        elif status == "loaded" and load_id != standings[file_id].load_id:
            said = f"{entries[file_id].file_name} was read again"
            acts.append(Act(CLEARDAY, said, file_id, services[file_id]))
    if are_settings_new:
        acts += _acts(connection, _NEW_SETTINGS, {}) or [Act(CLEARDAY, "The settings changed")]
    if are_rules_new:
        acts.append(Act(CLEARDAY, "Clearday's rules changed, or its marts were built anew"))
    file_ids = arrived if arrived or acts else sorted(standings)
    return Reasons(acts=acts, files=[_arrival(catalogue, changes, one) for one in file_ids])


def keep(connection: Connection, build_id: int, reasons: Reasons) -> None:
    """For the firm's items, which are compared after the build."""
    query = "update ledger.builds set reasons = %s where build_id = %s"
    connection.execute(query, [Jsonb(reasons.model_dump(mode="json")), build_id])


def since(connection: Connection, moment: datetime) -> Reasons:
    """Those of the builds since then, and the changes to a firm's models."""
    query = "select reasons from ledger.builds where finished_at > %s and reasons is not null"
    kept = [Reasons.model_validate(one) for (one,) in connection.execute(query, [moment])]
    acts = _acts(connection, _NEW_MODELS, {"moment": moment})
    return Reasons(
        # A firm's model may read any service's files.
        acts=acts + [act._replace(service=None) for one in kept for act in one.acts],
        files=[file for one in kept for file in one.files],
    )


def _arrival(catalogue: Catalogue, changes: Changes, file_id: int) -> Arrival:
    file = changes.outlook.entries[file_id]
    return Arrival(
        *(
            file_id,
            file.load_id,
            file.file_name,
            file.format,
            catalogue.service_of(file.format),
        ),
        *(file.participant_id, file.business_date),
    )


class _Entry(NamedTuple):
    entry_id: int
    acted_by: str
    approved_by: str | None
    action: str
    subject: str
    reason: str | None
    takes_out: bool
    file_id: int | None
    record_number: int | None

    def act(self) -> Act:
        verb = _VERBS.get(self.action)
        done = f"{self.acted_by} {verb} {self.subject}" if verb else self.subject
        why = f": {self.reason.rstrip('.')}" if self.reason else ""
        approval = f", approved by {self.approved_by}" if self.approved_by else ""
        words = f"{done}{why} (audit entry {self.entry_id}{approval})"
        return Act(self.acted_by, words, self.file_id, None, self.record_number, self.takes_out)


def _acts(connection: Connection, query: str, values: dict[str, object]) -> list[Act]:
    entries = connection.cursor(row_factory=args_row(_Entry)).execute(query, values)
    return [entry.act() for entry in entries]


def _listed(names: Sequence[str], between: str = ", ") -> str:
    names = list(dict.fromkeys(names))
    others = len(names) - _MOST_NAMED
    return between.join(names[:_MOST_NAMED]) + (f" and {others:,} more" if others > 0 else "")


_COLUMNS = """
    entry_id, acted_by, approved_by, action, subject, reason,
    coalesce(details ->> 'action', action) in ('withdraw', 'void')
"""

_PUBLISHED = """
    select file_id, status, load_id from ledger.standings where file_id = any(%(file_ids)s::int[])
"""

# What was done to a file since its published load was read, if it now stands otherwise for that.
_ACTS_ON_FILES = f"""
    select {_COLUMNS}, changed.file_id, record_here
    from unnest(%(file_ids)s::int[], %(load_ids)s::int[], %(statuses)s::text[])
        as changed (file_id, load_id, status)
    inner join ledger.receipts using (file_id)
    left join ledger.standings as before using (file_id)
    cross join lateral (
        select *, record_number as record_here from ledger.audit_log
        where file_id = changed.file_id and action = any(%(actions)s) and case action
            when 'withdraw' then changed.status = 'withdrawn'
                and before.status is distinct from 'withdrawn'
            else (before.load_id <> changed.load_id or before.status = 'withdrawn')
                and changed.status <> 'withdrawn'
        end and acted_at > (
            select coalesce(max(entered_at), '-infinity') from ledger.transitions
            where load_id = before.load_id and state = 'reading'
        )
        union
        -- An adjustment that was made or undone in another file, and that follows its record here.
        select entries.*, records.record_number from ledger.adjusted_records as records
        inner join ledger.audit_log as entries on action in ('adjust', 'undo_adjustment')
            and records.entry_id = case records.load_id
                when changed.load_id then entries.entry_id else (details ->> 'replaces')::bigint
            end
        where before.status = 'loaded' and before.load_id <> changed.load_id
            and records.load_id in (before.load_id, changed.load_id)
            and records.record_number is not null
            and entries.entry_id not in (
                select entry_id from ledger.adjusted_records where load_id = before.load_id
            )
        union
        select *, null from ledger.audit_log
        where before.status is null and action = 'restore' and acted_at > receipts.received_at
    ) as entries
    order by entry_id
"""

_NEW_SETTINGS = f"""
    select {_COLUMNS}, null, null from ledger.audit_log
    where action = 'change_settings' and acted_at > (
        select coalesce(max(started_at), '-infinity') from ledger.builds where status = 'succeeded'
    )
    order by entry_id
"""

_NEW_MODELS = f"""
    select {_COLUMNS}, null, null from ledger.audit_log
    where action = 'change_extension' and acted_at > %(moment)s
        and subject ~ '^extensions/(models|macros)/'
    order by entry_id
"""
