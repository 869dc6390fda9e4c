"""The desk as an ASGI app."""

from functools import cache

import psycopg
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse
from starlette.exceptions import HTTPException

from clearday.core.errors import CleardayError, UsageError, describe
from clearday.desk.gate import SAFE_HEADERS, Gate
from clearday.desk.host import Host
from clearday.desk.pages import (
    adjusting,
    audit,
    files,
    items,
    people,
    requests,
    search,
    sending,
    static,
    today,
)
from clearday.desk.visit import Visit
from clearday.warehouse.marts import NotBuiltError
from clearday.warehouse.readers import Readers

ROUTERS = [
    page.router
    for page in (today, items, search, files, adjusting, requests, sending, audit, people, static)
]


def create_app(host: Host) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.host = host
    app.state.readers = cache(lambda: Readers(host.warehouse()))
    app.add_middleware(Gate, host=host)
    for router in ROUTERS:
        app.include_router(router)
    for kind in (
        HTTPException,
        RequestValidationError,
        CleardayError,
        psycopg.OperationalError,
        OSError,
        Exception,  # which the server still logs
    ):
        app.add_exception_handler(kind, _explain)
    return app


def _explain(request: Request, error: Exception) -> Response:
    if not hasattr(request.state, "person"):  # the login itself could not be checked
        raise error
    visit = Visit(request)
    match error:
        case NotBuiltError() if request.method == "GET":
            return RedirectResponse(visit.address("/"), 303)
        case HTTPException(detail="Not Found" | "Method Not Allowed") | RequestValidationError():
            status, message = 404, "There is no such page."
        case HTTPException():
            status, message = error.status_code, error.detail
        case UsageError():
            status, message = 400, str(error)
        case CleardayError():
            status, message = 409, str(error)
        case psycopg.OperationalError() | OSError():
            status, message = 503, describe(error)
        case _:
            status, message = 500, "This is a fault of Clearday's. The API server's log has more."
    page = visit.page("problem.html", status, message=message)
    page.headers.update(SAFE_HEADERS)  # Starlette answers for `Exception` outside all middleware
    return page
