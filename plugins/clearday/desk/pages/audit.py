"""The audit log."""

from fastapi import APIRouter, Response

from clearday.desk.paging import Paging
from clearday.desk.visit import Viewer
from clearday.reports.file_list import audit_entries, work_on_items

router = APIRouter()


@router.get("/audit")
def audit(visit: Viewer) -> Response:
    paging = Paging.of(visit)
    log = work_on_items if visit.text("of") == "items" else audit_entries
    with visit.look() as connection:
        entries = log(connection, paging.size, paging.offset, words=visit.text("q"))
    return visit.page("audit.html", entries=entries, paging=paging)
