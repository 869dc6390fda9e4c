"""What the marts were built with. The build's own commit stores it, so it is true of them."""

from dataclasses import dataclass
from typing import Self

from pydantic import BaseModel

from clearday.warehouse import state
from clearday.warehouse.database import Connection, scalar
from clearday.warehouse.dbt.project import files_digest

_NAME = "marts"
"""A migration that outdates the marts empties it."""


class Record(BaseModel):
    files: str = ""
    """A digest of the dbt project."""
    ledger: str = ""
    """The revision of its schema. A migration may rewrite whatever the models read."""
    foundations: str = ""
    columns: dict[str, str] = {}
    """A digest of each model's, by relation."""

    def save(self, connection: Connection) -> None:
        state.put(connection, _NAME, self.model_dump_json())


def is_recorded(connection: Connection) -> bool:
    return bool(state.get(connection, _NAME))


@dataclass(frozen=True)
class Drift:
    """How things differ from the record. Finding it needs no dbt."""

    record: Record
    files: str
    ledger: str
    columns: dict[str, str]

    @classmethod
    def find(cls, connection: Connection) -> Self:
        record = Record.model_validate_json(state.get(connection, _NAME) or "{}")
        ledger = scalar(connection, "select version_num from ledger.alembic_version")
        return cls(record, files_digest(), ledger, column_digests(connection))

    @property
    def is_new_project(self) -> bool:
        return (self.files, self.ledger) != (self.record.files, self.record.ledger)

    @property
    def damaged(self) -> set[str]:
        """The relations since dropped or altered: by hand, or beside a build that then failed."""
        return {name for name, was in self.record.columns.items() if self.columns.get(name) != was}

    def __bool__(self) -> bool:
        return self.is_new_project or bool(self.damaged)


def column_digests(connection: Connection) -> dict[str, str]:
    """Of the names and types of each table and view, as `schema.name`."""
    relations = connection.execute("""
        select
            nspname || '.' || relname,
            md5(string_agg(attname || format_type(atttypid, atttypmod), ',' order by attname))
        from pg_namespace
        inner join pg_class on relnamespace = pg_namespace.oid
        inner join pg_attribute on attrelid = pg_class.oid
        where nspname in ('ledger', 'staging', 'intermediate', 'marts')
            and relkind in ('r', 'p', 'v') and attnum > 0 and not attisdropped
        group by nspname, relname
    """)
    return dict(relations.fetchall())
