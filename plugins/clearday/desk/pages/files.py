"""Files: their fates, findings and records, and what can be done with them."""

from datetime import UTC, datetime
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory

from fastapi import APIRouter, HTTPException, Response

from clearday.core.errors import CleardayError, UsageError
from clearday.core.text import counted, typed_text
from clearday.desk.paging import Paging
from clearday.desk.transfers import download, download_made, save_uploads
from clearday.desk.visit import Analyst, Approver, Viewer
from clearday.ledger import actions, approvals, audit, receipts
from clearday.ledger import files as ledger_files
from clearday.ledger.archive import Archive
from clearday.ledger.files import LedgerFile
from clearday.pipeline import requests, working
from clearday.pipeline.collect import Arrival, receive
from clearday.pipeline.rejects import write_rejects
from clearday.reports import file_list
from clearday.reports.file_list import FileSelection
from clearday.reports.rejected_records import why_no_rejects
from clearday.reports.staged_record import read_record
from clearday.settings import load_settings
from clearday.warehouse import Connection

router = APIRouter()

_LISTED = 20


@router.get("/files")
def files(visit: Viewer) -> Response:
    paging = Paging.of(visit)
    selection = FileSelection(
        words=visit.text("q"),
        status=visit.text("status"),
        format=visit.text("format"),
        business_date=visit.day("date"),
        container_id=visit.number("in"),
    )
    with visit.look() as connection:
        return visit.page(
            "files.html",
            files=file_list.files_in(connection, selection, paging.size, paging.offset),
            waiting=file_list.waiting_files(connection, _LISTED),
            formats=sorted(visit.warehouse.catalogue.formats),
            paging=paging,
        )


@router.post("/files")
def upload(visit: Analyst) -> Response:
    warehouse, by, stated_format = visit.warehouse, visit.person.name, visit.text("format")
    settings = load_settings(warehouse.home)
    warehouse.catalogue.check_names(stated_format, None)

    def take(connection: Connection) -> str:
        last_known = receipts.last_id(connection)
        with TemporaryDirectory(dir=warehouse.home.folder("desk")) as folder:
            arrivals = [
                Arrival(
                    path=path,
                    file_name=path.name,
                    source=f"uploaded by {by}",
                    modified_at=datetime.now(UTC),
                    feed=settings.feed_for(path.name, stated_format),
                    stated_format=stated_format,
                    fallback_date=visit.day("date"),
                )
                for path in save_uploads(visit, Path(folder))
            ]
            collected = receive(warehouse, arrivals)
        file_ids = collected.file_ids.values()
        audit.record_files(connection, by, "upload", file_ids, on_desk=True)
        visit.host.run_soon(by)
        said = [f"Could not take {path.name}: {why}." for path, why in collected.left_out.items()]
        if known := sum(file_id <= last_known for file_id in file_ids):
            said.append(f"{counted(known, 'file')} had come before, and will not count twice.")
        if new := len(file_ids) - known:
            said.append(f"{counted(new, 'file')} taken. Loading takes about a minute.")
        return " ".join(said)

    return visit.done(visit.once(take), "/files")


@router.get("/files/{file_id}")
def file(visit: Viewer, file_id: int) -> Response:
    paging, rule = Paging.of(visit), visit.text("rule")
    with visit.look() as connection:
        found = find(connection, file_id)
        faults = file_list.faults_of(connection, file_id)
        return visit.page(
            "file.html",
            file=file_list.file_facts(connection, file_id),
            has_rejects=not why_no_rejects(visit.warehouse.catalogue, found),
            faults=faults,
            findings=file_list.findings_in(connection, file_id, rule, paging.size, paging.offset),
            total=sum(fault["count"] for fault in faults if rule in (None, fault["rule"])),
            entries=file_list.audit_entries(connection, _LISTED, file_id=file_id),
            requests=approvals.waiting(connection, file_id=file_id),
            paging=paging,
        )


@router.post("/files/{file_id}")
def correct(visit: Approver, file_id: int) -> Response:
    why, by = typed_text(visit.typed("text"), "a reason"), visit.person.name
    warehouse = visit.warehouse
    limit = working.approval_amount(warehouse) if visit.text("act") == "withdraw" else None

    def act(connection: Connection) -> str:
        found = find(connection, file_id)
        is_withdrawn = found.is_withdrawn
        match visit.text("act"), is_withdrawn:
            case "withdraw", False:
                if not requests.withdraw_or_ask(warehouse, connection, found, why, by, limit):
                    return "Another approver must agree. Until then the file counts."
            case "replay", False:
                actions.replay(connection, [file_id], why, by, on_desk=True)
            case "reinstate", True:
                actions.reinstate(connection, [file_id], why, by, on_desk=True)
            case _:
                raise CleardayError(f"This file is {'' if is_withdrawn else 'not '}withdrawn.")
        return "That is recorded. The figures follow in about a minute."

    said = visit.once(act)
    visit.host.run_soon(by)
    return visit.done(said, f"/files/{file_id}")


@router.get("/files/{file_id}/records/{number}")
def record(visit: Viewer, file_id: int, number: int) -> Response:
    with visit.look() as connection:
        try:
            found = read_record(
                connection, visit.warehouse.catalogue, find(connection, file_id), number
            )
        except UsageError as error:
            raise HTTPException(404, str(error)) from None
        asked = approvals.waiting(connection, file_id=file_id)
    own = [request for request in asked if request.details.get("record") == number]
    return visit.page("record.html", record=found, requests=own)


@router.get("/files/{file_id}/original")
def original(visit: Analyst, file_id: int) -> Response:
    with visit.warehouse.connect() as connection:
        found = find(connection, file_id)
        path = Archive(visit.warehouse.home).verified(found.sha256, found.file_name)
        audit.record_files(connection, visit.person.name, "download", [file_id], "The original.")
    return download(found.file_name, path.open("rb"))


@router.get("/files/{file_id}/rejects.xlsx")
def rejects(visit: Analyst, file_id: int) -> Response:
    with visit.warehouse.connect() as connection:
        found = find(connection, file_id)
    name = f"{PurePath(found.file_name).stem}_rejects.xlsx"
    return download_made(
        visit, name, lambda out: write_rejects(visit.warehouse, found, out, visit.person.name)
    )


def find(connection: Connection, file_id: int) -> LedgerFile:
    for found in ledger_files.get(connection, [file_id]):
        return found
    raise HTTPException(404, "No file has this number.")
