"""The style sheets and the script."""

from pathlib import Path
from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse

from clearday.desk.visit import Viewer
from clearday.reports.templating import SHARED

router = APIRouter()


@router.get("/static/{name}")
def static(visit: Viewer, name: Literal["desk.css", "desk.js", "morning.css"]) -> Response:
    folder = SHARED if name == "morning.css" else Path(__file__).parents[1] / "static"
    return FileResponse(folder / name, headers={"Cache-Control": "private, max-age=600"})
