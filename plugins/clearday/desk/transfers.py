"""Files on their way from a browser, and to one."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path, PureWindowsPath
from typing import BinaryIO, cast
from urllib.parse import quote

from fastapi.responses import StreamingResponse
from starlette.datastructures import UploadFile

from clearday.core.errors import UsageError
from clearday.core.text import visible
from clearday.desk.visit import Visit

_LONGEST_NAME = 255


def save_uploads(visit: Visit, folder: Path) -> list[Path]:
    """Each under its own name, which may choose its feed and date, in a folder of its own."""
    uploads = [one for one in visit.given.getlist("file") if isinstance(one, UploadFile)]
    paths = []
    for number, upload in enumerate(one for one in uploads if one.filename):
        path = folder / str(number) / file_name(str(upload.filename))
        path.parent.mkdir()
        with path.open("wb") as file:
            shutil.copyfileobj(upload.file, file)
        paths.append(path)
    if not paths:
        raise UsageError("Choose a file.")
    return paths


def file_name(typed: str) -> str:
    name = visible(PureWindowsPath(typed).name.strip())
    if not name.strip(".") or len(name.encode()) > _LONGEST_NAME:
        raise UsageError(f"A file's name has 1 to {_LONGEST_NAME} bytes, and is not dots alone.")
    return name


def download(name: str, file: BinaryIO) -> StreamingResponse:
    def pieces() -> Iterator[bytes]:
        with file:
            yield from iter(lambda: file.read(2**20), b"")

    headers = {"Content-Disposition": f"attachment; filename*=utf-8''{quote(name, safe='')}"}
    return StreamingResponse(pieces(), headers=headers, media_type="application/octet-stream")


def download_made(
    visit: Visit, name: str, write: Callable[[BinaryIO], object]
) -> StreamingResponse:
    """Made whole first, so that a failure is a message and never half a file."""
    folder = visit.warehouse.home.folder("desk")
    file = cast(BinaryIO, tempfile.TemporaryFile(dir=folder))  # noqa: SIM115
    try:
        write(file)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return download(name, file)
