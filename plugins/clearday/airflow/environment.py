"""Points this process, and those that it starts, at the home's own Airflow.

A firm's own Airflow never comes here: its settings are its own.
"""

import base64
import json
import os
from pathlib import Path

from clearday.core import resources
from clearday.core.home import Home
from clearday.warehouse import Warehouse

METADATA_SCHEMA = "clearday_airflow"
USER = "admin"
_FAB = "airflow.providers.fab.auth_manager.fab_auth_manager.FabAuthManager"
_LOCAL_BUNDLE = "airflow.dag_processing.bundles.local.LocalDagBundle"
_CONNECT_ARGS = "clearday.airflow.sessions.CONNECT_ARGS"
# Each connection that one of Airflow's programs keeps idle would hold one of the pooler's sessions.
_BEHIND_A_POOLER = {
    "AIRFLOW__DATABASE__SQL_ALCHEMY_POOL_SIZE": "1",
    "AIRFLOW__DATABASE__SQL_ALCHEMY_MAX_OVERFLOW": "14",
}


def configure_airflow(warehouse: Warehouse) -> None:
    """Call it before Airflow is imported, which is when Airflow reads its settings."""
    os.environ.update(_defaults(warehouse) | dict(os.environ) | _identity(warehouse))


def configure_sign_in() -> None:
    """Only for Airflow's own programs: a run by hand has no pages, and should not load Flask."""
    defaults = {
        "AIRFLOW__CORE__AUTH_MANAGER": _FAB,
        "AIRFLOW__FAB__CONFIG_FILE": str(Path(__file__).with_name("sign_in_config.py")),
        "AIRFLOW__FAB__CACHE_TTL": "0",  # else a session outlives its password by half a minute
        "AIRFLOW__API__INSTANCE_NAME": "Clearday",
    }
    os.environ.update(defaults | dict(os.environ))


def _identity(warehouse: Warehouse) -> dict[str, str]:
    """These hold even in a shell that is set up for another Airflow, whose data is not ours."""
    home = warehouse.home
    folder = home.folder("airflow")
    engine = warehouse.sqlalchemy_url(plugin=METADATA_SCHEMA, application_name="clearday-airflow")
    url = engine.render_as_string(hide_password=False)
    bundles = {"clearday": resources.DAGS, "home": home.folder("dags")}
    return {
        "CLEARDAY_HOME": str(home.root),
        "AIRFLOW_HOME": str(folder),
        "AIRFLOW_CONFIG": str(folder / "airflow.cfg"),
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONN": url,
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONN_ASYNC": url,
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONNECT_ARGS": _CONNECT_ARGS,
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONNECT_ARGS_ASYNC": _CONNECT_ARGS,
        "AIRFLOW__DAG_PROCESSOR__DAG_BUNDLE_CONFIG_LIST": json.dumps(
            [
                {"name": name, "classpath": _LOCAL_BUNDLE, "kwargs": {"path": str(path)}}
                for name, path in bundles.items()
            ]
        ),
    }


def _defaults(warehouse: Warehouse) -> dict[str, str]:
    home = warehouse.home
    connections = home.folder("secrets") / "connections.yaml"
    return {
        **(_BEHIND_A_POOLER if warehouse.is_pooled else {}),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW__CORE__PARALLELISM": "4",
        "AIRFLOW__CORE__FERNET_KEY": base64.b64encode(home.secret("fernet").encode()).decode(),
        "AIRFLOW__API__SECRET_KEY": home.secret("airflow-sessions"),
        "AIRFLOW__API_AUTH__JWT_SECRET": home.secret("airflow-tokens", length=64),
        "AIRFLOW__API__HOST": "127.0.0.1",
        # A task outwaits an API server that is still starting, or starting again.
        "AIRFLOW__WORKERS__EXECUTION_API_RETRIES": "10",
        "AIRFLOW__LOGGING__COLORED_CONSOLE_LOG": "false",
        "SCARF_ANALYTICS": "false",
        "DO_NOT_TRACK": "1",
        "AIRFLOW__SECRETS__BACKEND": "clearday.airflow.secrets.ConnectionsFile",
        "AIRFLOW__SECRETS__BACKEND_KWARGS": json.dumps({"path": str(connections)}),
    }


def login_password(home: Home) -> str:
    """The first one of `USER`."""
    return home.secret("airflow-password")
