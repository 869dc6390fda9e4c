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


class DeskPlugin(AirflowPlugin):
    name = "clearday_desk"
    fastapi_apps = [{"name": "Clearday desk", "app": desk, "url_prefix": "/desk"}]  # noqa: RUF012
    external_views = [{"name": "Desk", "href": "/desk/", "destination": "nav"}]  # noqa: RUF012
