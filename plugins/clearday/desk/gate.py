"""What holds for every request, whichever page it is for: a login, a size, and safe headers."""

from fastapi import Request
from fastapi.responses import PlainTextResponse, RedirectResponse, Response
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from clearday.desk.host import Host

UPLOAD_MEGABYTES = 200

SAFE_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; "
    "img-src 'self' data:; base-uri 'none'; frame-ancestors 'self'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_TOO_LARGE = (
    f"An upload may have {UPLOAD_MEGABYTES} MB. Compress the file, or put it in a feed's folder."
)


class Gate:
    def __init__(self, app: ASGIApp, host: Host) -> None:
        self._app, self._host = app, host

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        request = Request(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in SAFE_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        answer = await self._turn_away(request) or self._app
        await answer(scope, _limited(request, receive), send_with_headers)

    async def _turn_away(self, request: Request) -> Response | None:
        try:
            request.state.person = await self._host.person(request)
        except HTTPException as refusal:
            return PlainTextResponse(refusal.detail, refusal.status_code)
        if request.state.person:
            return None
        if request.method != "GET":
            said = (
                "Nothing was done: you are signed out. Sign in in another tab, and send it again."
            )
            return PlainTextResponse(said, 401)
        wanted = request.url.path + f"?{request.url.query}" * bool(request.url.query)
        return RedirectResponse(self._host.login_address(wanted), 303)


def _limited(request: Request, receive: Receive) -> Receive:
    """Refuses by the stated length before any is read, and by the true length as it comes."""
    stated, received = request.headers.get("content-length", ""), 0

    async def receive_within_limit() -> Message:
        nonlocal received
        if not stated.isdecimal() or int(stated) <= UPLOAD_MEGABYTES * 10**6:
            message = await receive()
            received += len(message.get("body", b""))
            if received <= UPLOAD_MEGABYTES * 10**6:
                return message
        raise HTTPException(413, _TOO_LARGE)

    return receive_within_limit
