"""Whether the marts are fit to read, and why a build of them failed."""

import psycopg

from clearday.core.errors import CleardayError
from clearday.warehouse.database import Connection
from clearday.warehouse.dbt.record import Drift, is_recorded

NOT_BUILT = "the marts are not built yet for this release"


class NotBuiltError(CleardayError):
    """A new home, or an upgraded one, has not had its first build."""


def are_built(connection: Connection) -> bool:
    """Until then, no mart or column can be counted on to exist."""
    return is_recorded(connection)


def require_built(connection: Connection) -> None:
    if not are_built(connection):
        raise NotBuiltError(f"{NOT_BUILT.capitalize()}. `clearday run` builds them.")


def are_current(connection: Connection) -> bool:
    """False if the project has changed, or a model was dropped or altered."""
    return not Drift.find(connection)


def is_caused_by_data(error: BaseException) -> bool:
    """By its SQLSTATE: too many rows, a bad value, a broken constraint or a limit passed."""
    cause = error.__cause__ or error
    return isinstance(cause, psycopg.Error) and str(cause.sqlstate)[:2] in ("21", "22", "23", "54")
