"""Where files are loaded and validated: the warehouse proper, or a scratch copy of its tables."""

from dataclasses import dataclass

from psycopg import sql

from clearday.layouts import Layout


@dataclass(frozen=True)
class Area:
    """Two schemas' names, which are ours and so need no quoting."""

    staging: str
    ledger: str
    """Holds at least `findings`."""

    def table(self, layout: Layout) -> sql.Identifier:
        return sql.Identifier(self.staging, layout.table_name)

    @property
    def findings(self) -> sql.Identifier:
        return sql.Identifier(self.ledger, "findings")


LIVE = Area("staging", "ledger")
TEMPORARY = Area("pg_temp", "pg_temp")
