"""Looks up an Airflow connection, wherever this Airflow keeps them."""

from airflow.sdk import Connection
from airflow.sdk.exceptions import AirflowNotFoundException

from clearday.core.errors import UsageError


def get_connection(connection_id: str) -> Connection:
    try:
        connection: Connection = Connection.get(connection_id)
    except AirflowNotFoundException:
        # Airflow says the same of a connection that it cannot parse.
        raise UsageError(
            f"The Airflow connection {connection_id} is missing or malformed. Define it in "
            f"secrets/connections.yaml in the home, or as AIRFLOW_CONN_{connection_id.upper()}."
        ) from None
    return connection


def is_well_formed(connection_id: str) -> bool:
    try:
        connection = get_connection(connection_id)
    except UsageError:
        return False
    # YAML reads unquoted digits as a number, which may not be the digits that were typed.
    return all(isinstance(text, str | None) for text in (connection.login, connection.password))
