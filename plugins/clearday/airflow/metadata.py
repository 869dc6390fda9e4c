"""Creates and upgrades the tables of the home's own Airflow, in a schema of the warehouse."""

from importlib import metadata

from clearday.airflow.environment import METADATA_SCHEMA
from clearday.airflow.users import Users
from clearday.core import progress
from clearday.warehouse import Warehouse, state


def is_migrated(warehouse: Warehouse) -> bool:
    with warehouse.connect() as connection:
        return state.get(connection, "airflow") == _version()


def _version() -> str:
    return " ".join(map(metadata.version, ("apache-airflow-core", "apache-airflow-providers-fab")))


def migrate_airflow(warehouse: Warehouse) -> None:
    version = _version()
    with warehouse.lock("schema") as connection:
        migrated_to = state.get(connection, "airflow")
        if migrated_to == version:
            return
        progress.report("Setting up Airflow")
        if migrated_to is None:
            # Airflow cannot finish a first migration that was killed halfway.
            connection.execute(f"drop schema if exists {METADATA_SCHEMA} cascade")
        connection.execute(f"create schema if not exists {METADATA_SCHEMA}")

        from airflow.utils.db import upgradedb

        upgradedb()
        Users(warehouse).provide_first()
        state.put(connection, "airflow", version)
