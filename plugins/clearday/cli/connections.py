"""Lets a command that runs no DAG see the connections that the DAG's tasks would."""

import os
from functools import cache
from typing import TYPE_CHECKING

from clearday.core.errors import CleardayError
from clearday.core.home import Home

if TYPE_CHECKING:
    from clearday.reading.model import PgpKey, PgpKeySource


def prepare_connections(home: Home) -> None:
    """Call it before Airflow is imported. It works without the database too."""
    from clearday.airflow.environment import configure_airflow
    from clearday.warehouse import Warehouse, open_warehouse

    try:
        warehouse = open_warehouse(home)
        # Outside a task, only in this mode does Airflow look up what was entered in its pages.
        os.environ["_AIRFLOW_PROCESS_CONTEXT"] = "server"
    except CleardayError:
        warehouse = Warehouse(home, {})
    os.environ.setdefault("AIRFLOW__LOGGING__LOGGING_LEVEL", "CRITICAL")
    configure_airflow(warehouse)


def pgp_key_source(home: Home, connection_id: str | None) -> "PgpKeySource | None":
    """Airflow is imported only if a file needs the key."""
    if not connection_id:
        return None

    @cache
    def look_up() -> "PgpKey":
        prepare_connections(home)
        from clearday.airflow.hooks.pgp import pgp_key

        return pgp_key(connection_id)

    return look_up
