"""The connections that dbt is given: one of its own, or a build's with its open transaction."""

from collections.abc import Mapping
from typing import Any

import psycopg

from clearday.warehouse.blocking import alter_briefly
from clearday.warehouse.database import Connection, Warehouse, end_with_client, set_all

BUILD_SETTINGS = {
    # The default assumes spinning disks, and would scan all history to find one day's keys.
    "random_page_cost": "1.1",
    # A merge join sorts a new file on disk when its size is misjudged, or walks all history.
    "enable_mergejoin": "off",
    # A quarter of the default sample: ANALYZE would take longer than a day's build.
    "default_statistics_target": "25",
}
# A statement that locks readers out must not run in the middle of a long transaction. The
# materializations mark each with one of these comments.
_ASIDE = "/* clearday: aside */"
_LAST = "/* clearday: last */"
_VERY_LAST = "/* clearday: very last */"
AFTER_A_FAILURE = "Not run, as the build has failed."


class _Session:
    """Its own cursor, as dbt runs one statement at a time on it."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._cursor = psycopg.ClientCursor(connection)

    def cursor(self) -> "_Session":
        return self

    def execute(self, statements: str, values: Any = None) -> None:
        # dbt expects the last statement's result, as psycopg2 gives it.
        self._cursor.execute(statements.encode(), values).set_result(-1)

    def cancel(self) -> None:
        self.connection.cancel_safe()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cursor, name)


class OwnSession(_Session):
    """For dbt to commit and close."""

    is_lent = False

    def __init__(self, warehouse: Warehouse, settings: Mapping[str, str]) -> None:
        super().__init__(warehouse.connect(application_name="clearday-dbt"))
        set_all(self.connection, settings, is_local=False)
        end_with_client(self.connection)

    def rollback(self) -> None:
        self.connection.rollback()

    def close(self) -> None:
        self.connection.close()


class LentSession(_Session):
    """So that all marts change in one commit."""

    is_lent = True

    def __init__(self, warehouse: Warehouse, connection: Connection) -> None:
        super().__init__(connection)
        self._warehouse = warehouse
        self.last: list[str] = []
        self.very_last: list[str] = []
        """Both are held back, for the build to run just before its commit."""
        self.first_error: Exception | None = None
        """dbt keeps only its text."""

    def execute(self, statements: str, values: Any = None) -> None:
        if self.first_error:
            raise psycopg.InternalError(AFTER_A_FAILURE)
        try:
            if _LAST in statements:
                self.last.append(statements)
            elif _VERY_LAST in statements:
                self.very_last.append(statements)
            elif _ASIDE in statements:  # the build needs it now, and alone it is harmless
                with self._warehouse.connect() as other:
                    alter_briefly(self._warehouse, other, statements)
            else:
                super().execute(statements, values)
        except Exception as error:
            self.first_error = self.first_error or error
            raise

    def rollback(self) -> None:
        """The transaction is not dbt's to end."""

    def close(self) -> None:
        """Nor is the connection."""
