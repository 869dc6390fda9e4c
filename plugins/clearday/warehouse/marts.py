"""Whether the marts are fit to read, and why a build of them failed."""

import psycopg

from clearday.warehouse.database import Connection
from clearday.warehouse.dbt.record import Drift


def are_current(connection: Connection) -> bool:
    """False if the project has changed, or a model was dropped or altered."""
    return not Drift.find(connection)


def is_caused_by_data(error: BaseException) -> bool:
    """By its SQLSTATE: too many rows, a bad value, a broken constraint or a limit passed."""
    cause = error.__cause__ or error
    return isinstance(cause, psycopg.Error) and str(cause.sqlstate)[:2] in ("21", "22", "23", "54")
