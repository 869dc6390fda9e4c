"""The style sheet and the script."""

from pathlib import Path
from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse

from clearday.desk.visit import Viewer

router = APIRouter()


@router.get("/static/{name}")
def static(visit: Viewer, name: Literal["desk.css", "desk.js"]) -> Response:
    path = Path(__file__).parents[1] / "static" / name
    return FileResponse(path, headers={"Cache-Control": "private, max-age=600"})
