"""Stages files for `check`, with no archive and no ledger."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.ledger.findings import add_findings
from clearday.ledger.loads import Load
from clearday.pipeline.members import members_date
from clearday.pipeline.paths import storable
from clearday.pipeline.staging import Means, Staging, Stated
from clearday.reading.splitting import split
from clearday.settings.business_days import today_in_new_york
from clearday.warehouse import Connection
from clearday.warehouse.areas import Area


class Place(NamedTuple):
    path: Path
    file_name: str
    member: str | None = None


@dataclass
class ScratchStager:
    connection: Connection
    area: Area
    means: Means
    loads: dict[Load, Place] = field(default_factory=dict)

    def stage(self, path: Path, stated: Stated, scratch: Path) -> None:
        """A file of several gives a load for each."""
        name = storable(path.name)
        staging = Staging(self.means, name, None, stated, today_in_new_york())
        refusal = self._read(staging, path)
        if isinstance(refusal, SeveralFilesError):
            stated, feed = (
                replace(stated, fallback_date=members_date(name, stated.fallback_date)),
                staging.facts.feed,
            )
            try:
                with TemporaryDirectory(dir=scratch) as folder:
                    for member in split(path, staging.options, Path(folder), name):
                        inner = Staging(self.means, member.name, feed, stated, today_in_new_york())
                        place = Place(path, member.name, member.place)
                        self._keep(inner, self._read(inner, member.path), place)
                return
            except RefusedFileError as error:
                refusal = error
        self._keep(staging, refusal, Place(path, name))

    def _read(self, staging: Staging, path: Path) -> RefusedFileError | None:
        try:
            with self.connection.transaction():
                staging.read(self.connection, self.area, len(self.loads) + 1, path)
        except RefusedFileError as refusal:
            return refusal
        return None

    def _keep(self, staging: Staging, refusal: RefusedFileError | None, place: Place) -> None:
        number = len(self.loads) + 1
        facts = staging.facts_without_records if refusal else staging.facts
        findings = [refusal.finding] if refusal else staging.warnings
        add_findings(self.connection, self.area, number, findings)
        self.loads[Load(load_id=number, file_id=number, **vars(facts))] = place
