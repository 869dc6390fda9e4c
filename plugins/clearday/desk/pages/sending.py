"""Before sending: checks a file, or makes one from a table. Nothing is loaded."""

import secrets
import shutil
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from fastapi import APIRouter, HTTPException, Response

from clearday.core.errors import UsageError
from clearday.desk.transfers import download, file_name, save_uploads
from clearday.desk.visit import Analyst, Visit
from clearday.ledger import audit
from clearday.quality.stored import MarkedText, StoredFinding, groups_of
from clearday.settings import load_settings
from clearday.tables.problems import TableError
from clearday.writing.outbound import WriteOptions, outbound_formats

if TYPE_CHECKING:
    from clearday.preflight.check import Checked, FileReport

router = APIRouter()

_KEPT_SECONDS = 3600
_EXAMPLES = 20
_TABLES = (".csv", ".xlsx", ".xls", ".tsv")
_ONE_AT_A_TIME = threading.Lock()  # Great Expectations keeps one context for the process


@dataclass(frozen=True)
class Example:
    finding: StoredFinding
    place: str
    texts: list[MarkedText]


Verdict = tuple["FileReport", list[tuple[int, list[Example]]]]
"""A file, and its faults, each with its count."""


@router.get("/sending")
def sending(visit: Analyst) -> Response:
    return _page(visit)


@router.post("/sending")
def check_or_write(visit: Analyst) -> Response:
    _forget_old(visit)
    with TemporaryDirectory(dir=visit.warehouse.home.folder("desk")) as folder, _ONE_AT_A_TIME:
        [path, *_] = save_uploads(visit, Path(folder))
        if format_name := visit.text("format"):
            return _write(visit, format_name, path)
        if path.suffix.lower() in _TABLES:
            return _page(visit, problem="This is a table. Choose the kind of file to make of it.")
        return _check(visit, path)


@router.get("/sending/{key}")
def outbound_file(visit: Analyst, key: str) -> Response:
    _forget_old(visit)
    for path in _outbound(visit).glob(f"{key}/[!.]*") if key.isalnum() else ():
        with visit.warehouse.connect() as connection:
            audit.record(connection, visit.person.name, "download", path.name, "To be sent.")
        return download(path.name, path.open("rb"))
    raise HTTPException(404, "A file that is made here is kept for an hour. Make it again.")


def _check(visit: Visit, path: Path) -> Response:
    from clearday.preflight.check import check_files

    with check_files(
        visit.warehouse,
        load_settings(visit.warehouse.home),
        [path],
        fallback_date=visit.day("date"),
        pgp_keys=visit.host.pgp_keys,
    ) as checked:
        return _page(visit, verdicts=_verdicts(checked, lambda number: f"Record {number}"))


def _write(visit: Visit, format_name: str, table: Path) -> Response:
    from clearday.preflight.write import writing

    order = visit.text("date_order")
    options = WriteOptions(
        file_date=visit.day("date"),
        zone=visit.number("zone"),
        participant_id=visit.text("participant"),
        date_order="mdy" if order == "mdy" else "dmy" if order == "dmy" else None,
        sheet=visit.text("sheet"),
    )
    key = secrets.token_hex(16)
    name = file_name(visit.text("name") or f"{table.stem[:200]}.dat").lstrip(".")
    output = _outbound(visit) / key / name
    output.parent.mkdir()
    verdicts: list[Verdict] = []
    try:
        with writing(format_name, table, output, options, visit.warehouse) as (written, checked):
            verdicts = _verdicts(
                checked, lambda n: written.place_of(n).removeprefix(f"{table.parent}/")
            )
    except (TableError, UsageError) as error:
        problem = str(error).replace(f"{table.parent}/", "")
        return _page(visit, verdicts=verdicts, problem=None if verdicts else problem, failed=True)
    return _page(visit, verdicts=verdicts, notes=written.notes, key=key, name=name)


def _verdicts(checked: "Checked", place_of: Callable[[int], str]) -> list[Verdict]:
    def example(number: int, finding: StoredFinding) -> Example:
        place = place_of(finding.record) if finding.record else "The whole file"
        return Example(finding, place, checked.texts(number, finding))

    return [
        (
            report,
            [
                (total, [example(number, finding) for finding in findings])
                for total, findings in groups_of(
                    checked.connection, checked.area, number, _EXAMPLES
                )
            ],
        )
        for number, report in checked.files.items()
    ]


def _page(visit: Visit, **values: object) -> Response:
    nothing = dict.fromkeys(("verdicts", "problem", "failed", "notes", "key", "name"))
    formats = outbound_formats(visit.warehouse.catalogue)
    return visit.page("sending.html", formats=formats, **nothing | values)


def _outbound(visit: Visit) -> Path:
    return visit.warehouse.home.folder("desk/outbound")


def _forget_old(visit: Visit) -> None:
    for folder in _outbound(visit).iterdir():
        if time.time() - folder.stat().st_mtime > _KEPT_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)
