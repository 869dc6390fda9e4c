"""Mounts the desk on Airflow's API server. Every task loads this too, so it imports little."""

from functools import cache
from typing import Any

from airflow.plugins_manager import AirflowPlugin


@cache
def _desk() -> Any:
    from clearday.airflow.desk_host import AirflowHost
    from clearday.desk.app import create_app

    return create_app(AirflowHost())


async def desk(scope: Any, receive: Any, send: Any) -> None:
    await _desk()(scope, receive, send)


class AddSlash:
    """A mount does not match its own name, so Airflow would answer `/desk` with "not found"."""

    def __init__(self, app: Any) -> None:
        self._app = app

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        from starlette.responses import RedirectResponse

        path = scope.get("path", "").removeprefix(scope.get("root_path", "").rstrip("/"))
        is_bare = scope["type"] == "http" and path == "/desk"
        await (RedirectResponse("desk/") if is_bare else self._app)(scope, receive, send)


class DeskPlugin(AirflowPlugin):
    name = "clearday_desk"
    fastapi_apps = [{"name": "Clearday desk", "app": desk, "url_prefix": "/desk"}]  # noqa: RUF012
    fastapi_root_middlewares = [{"name": "Clearday desk", "middleware": AddSlash}]  # noqa: RUF012
    external_views = [{"name": "Desk", "href": "/desk/", "destination": "nav"}]  # noqa: RUF012
