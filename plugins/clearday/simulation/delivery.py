"""A day's records as files: their names, headers and times of arrival."""

import csv
import os
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby
from pathlib import Path

from clearday.layouts import Format
from clearday.settings.business_days import NEW_YORK
from clearday.simulation.desk import Terms, record_of
from clearday.simulation.market import CLEARING_NUMBER, FICC_MEMBER
from clearday.writing.encoding import MAX_MRO_RECORDS, Record, Values, encode_file, physical_count


@dataclass(frozen=True)
class Delivery:
    folder: Path
    format: Format
    created_at: datetime
    """In New York, on the business date."""
    member: str = FICC_MEMBER
    clearing_number: str = CLEARING_NUMBER

    def write(self, records: Iterable[Record], label: str = "") -> list[Path]:
        """One file, or several if an MRO file cannot hold the records."""
        if self.format.framing != "mro":
            return [self._write_part(records, label, self.created_at)]
        return [
            self._write_part(
                (record for _, record in numbered),
                f"{label}_part{part + 1}" if part else label,
                self.created_at + timedelta(seconds=part),
            )
            for part, numbered in groupby(_with_parts(records), key=lambda pair: pair[0])
        ] or [self._write_part((), label, self.created_at)]

    def write_table(self, rows: Iterable[Terms], label: str = "") -> Path:
        [layout] = self.format.details.values()
        path = self._path(label).with_suffix(".csv")
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(layout.fields), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
        _set_arrival(path, self.created_at)
        return path

    def resend(self, original: Path) -> Path:
        path = self._path("_resent")
        shutil.copyfile(original, path)
        _set_arrival(path, self.created_at)
        return path

    def _write_part(self, records: Iterable[Record], label: str, created_at: datetime) -> Path:
        path = self._path(label)
        with path.open("wb", buffering=1 << 20) as file:
            header = self._header(created_at)
            file.writelines(encode_file(self.format.latest, records, header=header))
        _set_arrival(path, created_at)
        return path

    def _path(self, label: str) -> Path:
        # `.sim` keeps these from being taken for real files, or written over them.
        stem = self.format.name.replace("-", "_")
        return self.folder / f"{stem}_{self.created_at:%Y%m%d}{label}.sim.dat"

    def _header(self, created_at: datetime) -> Values:
        if self.format.framing == "mro":
            return {"participant_id": self.member, "created_at": created_at}
        if not (layout := self.format.latest.header):
            return {}
        terms = {
            "participant_id": self.clearing_number.zfill(8),
            "cbrs_account_last4": self.clearing_number,
            "compare_zone": "3",
            layout.date_field: created_at.date(),
        }
        return record_of(layout, terms).values


def _with_parts(records: Iterable[Record]) -> Iterator[tuple[int, Record]]:
    part = used = 0
    for record in records:
        needed = physical_count(record)
        if used + needed > MAX_MRO_RECORDS:
            part, used = part + 1, 0
        used += needed
        yield part, record


def _set_arrival(path: Path, moment: datetime) -> None:
    seconds = moment.replace(tzinfo=NEW_YORK).timestamp()
    os.utime(path, (seconds, seconds))
