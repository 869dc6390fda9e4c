"""The desk as an ASGI app."""

import psycopg
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse
from starlette.exceptions import HTTPException

from clearday.core.errors import CleardayError, UsageError, describe
from clearday.desk.gate import Gate
from clearday.desk.host import Host
from clearday.desk.pages import audit, files, items, people, search, sending, static, today
from clearday.desk.visit import NotBuiltError, Visit

ROUTERS = [page.router for page in (today, items, search, files, sending, audit, people, static)]


def create_app(host: Host) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.host = host
    app.add_middleware(Gate, host=host)
    for router in ROUTERS:
        app.include_router(router)
    for kind in (
        HTTPException,
        RequestValidationError,
        CleardayError,
        psycopg.OperationalError,
        OSError,
    ):
        app.add_exception_handler(kind, _explain)
    return app


def _explain(request: Request, error: Exception) -> Response:
    visit = Visit(request)
    match error:
        case NotBuiltError() if request.method == "GET":
            return RedirectResponse(visit.address("/"), 303)
        case HTTPException(status_code=404, detail="Not Found") | RequestValidationError():
            status, message = 404, "There is no such page."
        case HTTPException():
            status, message = error.status_code, error.detail
        case UsageError():
            status, message = 400, str(error)
        case CleardayError():
            status, message = 409, str(error)
        case _:
            status, message = 503, describe(error)
    return visit.page("problem.html", status, message=message)
