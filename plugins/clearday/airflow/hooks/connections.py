"""Looks up an Airflow connection, wherever this Airflow keeps them."""

from airflow.sdk import Connection
from airflow.sdk.exceptions import AirflowNotFoundException

from clearday.errors import UsageError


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


def is_well_formed(connection_id: str, entry: object) -> bool:
    """Whether Airflow can read this entry of a connections file."""
    # Its public reader takes only whole files, and does not say which entry is at fault.
    from airflow.secrets.local_filesystem import _create_connection

    try:
        _create_connection(connection_id, entry)
    except Exception:  # it raises many kinds, and some quote the password
        return False
    return True
