"""One request: who makes it, what they sent, and the answer. Each route names its role."""

import hashlib
import hmac
import secrets
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import contextmanager
from datetime import date
from functools import cached_property
from typing import Annotated, Any
from urllib.parse import quote, unquote, urlencode

from fastapi import Depends, HTTPException, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from starlette.datastructures import FormData, ImmutableMultiDict

from clearday.core.errors import UsageError
from clearday.core.people import Person, Role
from clearday.core.text import visible
from clearday.desk.host import Host
from clearday.desk.rendering import render
from clearday.ledger import forms
from clearday.settings.spellings import parse_date
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.marts import require_built

_MESSAGE = "desk_message"
_LONGEST_MESSAGE = 600


class Visit:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.host: Host = request.app.state.host
        self.person: Person = request.state.person
        self.given: ImmutableMultiDict[str, Any] = request.query_params
        """The address's parameters, or the form's fields."""

    @cached_property
    def warehouse(self) -> Warehouse:
        return self.host.warehouse()

    @contextmanager
    def look(self, *, needs_marts: bool = True) -> Iterator[Connection]:
        with self.request.app.state.readers().one_look() as connection:
            if needs_marts:
                require_built(connection)
            yield connection

    def may(self, role: str) -> bool:
        return self.person.role >= Role[role.upper()]

    def typed(self, name: str) -> str:
        """As it came."""
        value = self.given.get(name)
        return value if isinstance(value, str) else ""

    def text(self, name: str) -> str | None:
        return visible(" ".join(self.typed(name).split()))[:500] or None

    def number(self, name: str) -> int | None:
        if (text := self.text(name)) and not (text.isdecimal() and len(text) < 13):
            raise UsageError(f"{text} is no number.")
        return int(text) if text else None

    def day(self, name: str) -> date | None:
        try:
            return parse_date(text) if (text := self.text(name)) else None
        except ValueError as error:
            raise UsageError(f"{error}.") from None

    def address(self, path: str, /, **parameters: object) -> str:
        given = {name: value for name, value in parameters.items() if value is not None}
        query = urlencode(given, doseq=True)
        return f"{self.request.scope['root_path']}{quote(path)}{'?' * bool(query)}{query}"

    def here(self, **changes: object) -> str:
        """This page's address, with some parameters changed."""
        path = self.request.url.path.removeprefix(self.request.scope["root_path"])
        kept = {name: value for name, value in self.request.query_params.items() if value}
        return self.address(path, **kept | changes)

    @cached_property
    def token(self) -> str:
        """For a page's forms. No other site can read it, and it is good for this person alone."""
        return self.signed(secrets.token_hex(12))

    def signed(self, nonce: str) -> str:
        key = self.warehouse.home.secret("desk-forms", 64).encode()
        signature = hmac.new(key, f"{nonce} {self.person.name}".encode(), "sha256").hexdigest()
        return f"{nonce}.{signature}"

    def once(self, act: Callable[[Connection], str]) -> str:
        """In a transaction. The same form again only gets the same words."""
        fields = [
            (name, value)
            for name, value in self.given.multi_items()
            if isinstance(value, str) and name != "password"
        ]
        digest = hashlib.sha256(repr((self.request.url.path, fields)).encode()).hexdigest()
        with self.warehouse.connect() as connection:
            return forms.once(connection, digest, lambda: act(connection))

    def page(self, template: str, status: int = 200, /, **values: object) -> Response:
        said = unquote(self.request.cookies.get(_MESSAGE, ""))
        response = HTMLResponse(render(template, visit=self, said=said, **values), status)
        if said:
            response.delete_cookie(_MESSAGE, self.address("/"))
        return response

    def done(self, message: str, path: str) -> Response:
        """Goes back to the page that the form names, if that is one of ours, else to `path`."""
        back = self.typed("back")
        is_ours = back.startswith(self.address("/")) and not back.startswith(("//", "/\\"))
        response = RedirectResponse(back if is_ours else self.address(path), 303)
        said = quote(message.encode()[:_LONGEST_MESSAGE].decode(errors="ignore"), safe="")
        response.set_cookie(_MESSAGE, said, max_age=60, path=self.address("/"), httponly=True)
        return response


class Needs:
    """A route's dependency. It reads a form only once the person is known to have the role."""

    def __init__(self, role: Role) -> None:
        self.role = role

    async def __call__(self, request: Request) -> AsyncIterator[Visit]:
        visit = Visit(request)
        require(visit, self.role)
        if request.method == "GET":
            yield visit
            return
        async with request.form(max_files=100) as form:
            await run_in_threadpool(_take_form, visit, form)
            yield visit


def require(visit: Visit, role: Role) -> None:
    if visit.person.role < role:
        raise HTTPException(403, f"This takes the role {role}, and yours is {visit.person.role}.")


def _take_form(visit: Visit, form: FormData) -> None:
    visit.given = form
    token = visit.typed("token")
    is_ours = visit.request.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
    genuine = visit.signed(token.partition(".")[0])
    if not (is_ours and hmac.compare_digest(token.encode(), genuine.encode())):
        raise HTTPException(403, "This form is not from the desk. Load the page again.")


Viewer = Annotated[Visit, Depends(Needs(Role.VIEWER))]
Analyst = Annotated[Visit, Depends(Needs(Role.ANALYST))]
Approver = Annotated[Visit, Depends(Needs(Role.APPROVER))]
Admin = Annotated[Visit, Depends(Needs(Role.ADMIN))]
