"""Turns an Airflow connection into the warehouse's connection string."""

from airflow.sdk import Connection
from psycopg import pq
from psycopg.conninfo import make_conninfo


def warehouse_conninfo(conn_id: str) -> str:
    """Extras that libpq knows, such as `sslmode`, are passed on."""
    connection = Connection.get(conn_id)
    keywords = {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
    extras = {name: value for name, value in connection.extra_dejson.items() if name in keywords}
    stated = {
        "host": connection.host,
        "port": connection.port,
        "user": connection.login,
        "password": connection.password,
        "dbname": connection.schema,
    }
    return make_conninfo("", **extras | {name: value for name, value in stated.items() if value})
