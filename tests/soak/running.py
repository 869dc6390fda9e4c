"""Takes the firms of some seeds through a season in one warehouse, and checks every run."""

import os
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

from clearday.pipeline.build import build
from clearday.settings import Settings
from clearday.simulation.truth import Firm, Knowledge, Luck, Season, live, season_of
from clearday.simulation.truth.facts import Mending, Parcel
from clearday.simulation.truth.post import AT_LAST
from clearday.warehouse import Warehouse
from tests.soak.checks import CHECKS, Complaints, Marts, Scene
from tests.soak.history import History
from tests.soak.mending import adjust_those_due
from tests.support import pipeline
from tests.support.marts import differences, mart_contents

REBUILD = "marts_equal_a_full_rebuild"
HISTORY = "no_item_leaves_without_a_true_event"
SETTINGS = Settings(desk={"items_from": date(2005, 1, 1)})


class Run(NamedTuple):
    at: datetime
    today: date


class Fault(NamedTuple):
    seed: int | None
    """None if it is the whole warehouse's."""
    run: int
    check: str
    subject: str
    text: str

    def __str__(self) -> str:
        return f"Seed {self.seed}, run {self.run}, {self.check}: {self.subject} {self.text}"


@dataclass
class Outcome:
    faults: list[Fault] = field(default_factory=list)
    tally: Counter[str] = field(default_factory=Counter)
    mishaps: Counter[str] = field(default_factory=Counter)


def runs_of(season: Season) -> list[Run]:
    """Mostly at dawn, but some before the evening's files. The last is when all is mended."""
    random, runs = Random(season.name), []
    for day in season.days:
        evening = datetime.combine(day, time(18, 45))
        runs.append(Run(evening if random.random() < 0.25 else evening + timedelta(hours=12), day))
    return [*runs, Run(AT_LAST, season.days[-1])]


def soak(
    warehouse: Warehouse,
    lucks: Sequence[Luck],
    days: int,
    *,
    only_runs: Collection[int] | None = None,
    rebuild_after: Collection[int] = (),
) -> Outcome:
    """The seeds must be of one season. A run that is left out leaves its files to the next."""
    [season] = {season_of(luck.seed, days) for luck in lucks}
    firms = [firm for luck in lucks for firm in live(season, luck)]
    outcome = Outcome(mishaps=Counter(mishap.name for luck in lucks for mishap in luck.fallen))
    inbox, history = _Inbox(warehouse, firms), History(warehouse, outcome.tally)
    for number, run in enumerate(runs_of(season)):
        if only_runs is not None and number not in only_runs:
            continue
        inbox.run_until(run.at)
        marts = Marts(warehouse)
        for firm in firms:
            known, is_last = Knowledge(firm, run.at, run.today), run.at == AT_LAST
            scene = Scene(firm, known, marts, inbox.file_ids, run.today, is_last, outcome.tally)
            outcome.faults += [
                Fault(firm.seed, number, check.__name__, f"{firm.participant_id}: {subject}", text)
                for check in CHECKS
                for subject, text in check(scene)
            ]
        outcome.faults += [Fault(None, number, HISTORY, *each) for each in history.complaints()]
        if number in rebuild_after:
            outcome.tally["full rebuilds compared"] += 1
            outcome.faults += [Fault(None, number, REBUILD, *each) for each in _drift(warehouse)]
    return outcome


class _Inbox:
    def __init__(self, warehouse: Warehouse, firms: list[Firm]) -> None:
        self._warehouse, self._firms = warehouse, firms
        self._folder = warehouse.home.folder("post")
        self._last_run = datetime.min
        self.file_ids: dict[Parcel, int] = {}
        self._mended: set[Mending] = set()

    def run_until(self, now: datetime) -> None:
        def is_new(moment: datetime) -> bool:
            return self._last_run < moment <= now

        adjust_those_due(self._warehouse, self.file_ids, now, self._mended)
        paths, books = {}, []
        for firm in self._firms:
            for number, parcel in enumerate(firm.parcels):
                if is_new(parcel.arrives_at):
                    paths[parcel] = self._write(firm, parcel, number)
            for book in firm.history.books:
                if book.rows and is_new(firm.arrival_of(book)):
                    books.append(firm.write_book(book, self._folder))
        file_ids = pipeline.stage(self._warehouse, *paths.values(), *books)
        self.file_ids |= zip(paths, file_ids, strict=False)
        if bad := [id_ for parcel, id_ in self.file_ids.items() if is_new(parcel.withdrawn_at)]:
            pipeline.withdraw(self._warehouse, bad, "It is damaged, and a good copy has come")
        pipeline.run(self._warehouse, settings=SETTINGS)
        if adjust_those_due(self._warehouse, self.file_ids, now, self._mended):  # of new files
            pipeline.run(self._warehouse, settings=SETTINGS)
        self._last_run = now

    def _write(self, firm: Firm, parcel: Parcel, number: int) -> Path:
        """In a folder of its own, as two may have one name."""
        path = firm.write(parcel, self._folder / str(number))
        os.utime(path, (parcel.arrives_at.timestamp(),) * 2)
        return path


def _drift(warehouse: Warehouse) -> Complaints:
    before = mart_contents(warehouse)
    build(warehouse, SETTINGS, full=True)
    for mart, (stale, rebuilt) in differences(before, mart_contents(warehouse)).items():
        yield (
            mart,
            f"had {len(stale)} rows that a rebuild has not, such as {stale[:1]}, "
            f"and lacked {len(rebuilt)}, such as {rebuilt[:1]}",
        )
