"""Sets up the sessions of the home's own Airflow as ours are, and keeps its tables in their schema.

The database's URL names the plugin below, so it reaches every engine made from that URL, Celery's
too. Airflow imports this module for `CONNECT_ARGS` just before it makes its first.
"""

from contextlib import closing
from typing import Any

from sqlalchemy import URL, Engine, event
from sqlalchemy.dialects import plugins
from sqlalchemy.engine import CreateEnginePlugin

from clearday.airflow.environment import METADATA_SCHEMA
from clearday.warehouse.session_settings import setting_up

CONNECT_ARGS = {"client_encoding": "utf8"}


class OwnSessions(CreateEnginePlugin):
    def update_url(self, url: URL) -> URL:
        return url

    def engine_created(self, engine: Engine) -> None:
        # Ahead of SQLAlchemy's own listener, which asks for the current schema.
        event.listen(engine, "connect", _set_up, insert=True)


def _set_up(connection: Any, record: Any) -> None:
    version = record.driver_connection.info.server_version
    connection.autocommit = True
    with closing(connection.cursor()) as cursor:
        cursor.execute(setting_up(version, search_path=METADATA_SCHEMA, timezone="UTC"))
    connection.autocommit = False


plugins.register(METADATA_SCHEMA, __name__, OwnSessions.__name__)
