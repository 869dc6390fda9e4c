"""The audit log."""

from fastapi import APIRouter, Response

from clearday.desk.paging import Paging
from clearday.desk.visit import Viewer
from clearday.reports.file_list import audit_entries

router = APIRouter()


@router.get("/audit")
def audit(visit: Viewer) -> Response:
    paging = Paging.of(visit)
    with visit.look() as connection:
        entries = audit_entries(connection, paging.size, paging.offset, words=visit.text("q"))
    return visit.page("audit.html", entries=entries, paging=paging)
