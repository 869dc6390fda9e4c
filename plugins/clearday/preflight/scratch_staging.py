"""Stages files for `check`, with no archive and no ledger."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.ledger.ficc_dates import (
    NETTING,
    Obligations,
    Stamped,
    dates_of,
    is_from_ficc,
    obligations_of,
)
from clearday.ledger.findings import add_findings
from clearday.ledger.loads import Load
from clearday.pipeline.loading.members import members_date
from clearday.pipeline.loading.staging import Means, Staging, Stated
from clearday.pipeline.paths import storable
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

    def date_together(self) -> None:
        """FICC's files, as a run would that had only these."""
        whole = [one for one in self.loads if one.content_sha256 and is_from_ficc(one.format)]
        nettings = [one.load_id for one in whole if one.format == NETTING]
        obligations = obligations_of(self.connection, self.area, nettings)
        stamped = (
            Stamped(
                file_id=one.file_id,
                format=str(one.format),
                feed=one.feed,
                participant_id=one.participant_id,
                created_at=one.created_at,
                obligations=obligations.get(one.load_id, Obligations()),
            )
            for one in whole
            if one.created_at
        )
        dates = dates_of(stamped, self.means.settings)
        self.loads = {
            replace(one, business_date=dates.get(one.file_id, one.business_date)): place
            for one, place in self.loads.items()
        }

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
