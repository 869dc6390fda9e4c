"""Points this process, and those that it starts, at the home's own Airflow.

A firm's own Airflow never comes here: its settings are its own.
"""

import base64
import json
import os
from pathlib import Path

from clearday.core import resources
from clearday.core.home import Home, write_atomically
from clearday.warehouse import Warehouse

METADATA_SCHEMA = "clearday_airflow"
USER = "admin"
_LOCAL_BUNDLE = "airflow.dag_processing.bundles.local.LocalDagBundle"


def configure_airflow(warehouse: Warehouse) -> None:
    """Call it before Airflow is imported, which is when Airflow reads its settings."""
    os.environ.update(_defaults(warehouse) | dict(os.environ) | _identity(warehouse))


def _identity(warehouse: Warehouse) -> dict[str, str]:
    """These hold even in a shell that is set up for another Airflow, whose data is not ours."""
    home = warehouse.home
    folder = home.folder("airflow")
    options = f"{warehouse.parameters.get('options', '')} -csearch_path={METADATA_SCHEMA}"
    url = warehouse.sqlalchemy_url(options=options.strip()).render_as_string(hide_password=False)
    bundles = {"clearday": resources.DAGS, "home": home.folder("dags")}
    return {
        "CLEARDAY_HOME": str(home.root),
        "AIRFLOW_HOME": str(folder),
        "AIRFLOW_CONFIG": str(folder / "airflow.cfg"),
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONN": url,
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONN_ASYNC": url,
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
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW__CORE__PARALLELISM": "4",
        "AIRFLOW__CORE__FERNET_KEY": base64.b64encode(home.secret("fernet").encode()).decode(),
        "AIRFLOW__API__SECRET_KEY": home.secret("airflow-sessions"),
        "AIRFLOW__API_AUTH__JWT_SECRET": home.secret("airflow-tokens", length=64),
        "AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_USERS": f"{USER}:admin",
        "AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE": str(_passwords_file(home)),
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
    return home.secret("airflow-password")


def _passwords_file(home: Home) -> Path:
    """Without one, Airflow makes up a password and writes it to its log."""
    path = home.folder("secrets") / "airflow-users.json"
    if not path.exists():
        write_atomically(path, json.dumps({USER: login_password(home)}).encode())
    return path
