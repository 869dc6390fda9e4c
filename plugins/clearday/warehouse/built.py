"""What the marts were built with. The build's own commit stores it, so it is true of them."""

from collections.abc import Mapping
from typing import Self

from pydantic import BaseModel, ValidationError

from clearday.warehouse import state
from clearday.warehouse.database import Connection
from clearday.warehouse.lineage import Columns, Model

_NAME = "marts"


class Built(BaseModel):
    project: str = ""
    """A digest of the dbt project, the release and the ledger's schema."""
    models: dict[str, Model] = {}
    columns: dict[str, Columns] = {}
    """Of each model, as the build left them."""
    statements: dict[str, str] = {}
    """What dbt has compiled for partial builds, by the names that `keep_as` gives."""

    @classmethod
    def load(cls, connection: Connection) -> Self:
        """Empty if they were built by a release that noted it otherwise, or not at all."""
        try:
            return cls.model_validate_json(state.get(connection, _NAME) or "")
        except ValidationError:
            return cls()

    def save(self, connection: Connection) -> None:
        state.put(connection, _NAME, self.model_dump_json())

    def recomputing(self, table: str) -> str:
        """The statements that replace the rows of its stale keys."""
        columns = ", ".join(self.columns[table])
        return self.statements[f"rows of {table}"].replace("/* columns */", columns)

    def damaged(self, present: Mapping[str, Columns]) -> set[str]:
        """The models since dropped or altered: by hand, or beside a build that then failed."""
        return {
            name
            for name, model in self.models.items()
            if present.get(model.relation) != self.columns[name]
        }


def columns_by_relation(connection: Connection) -> dict[str, Columns]:
    """Of each table and view, as `schema.name`. Names and types are spelt as DDL needs them."""
    relations = connection.execute("""
        select
            nspname || '.' || relname,
            json_object_agg(quote_ident(attname), format_type(atttypid, atttypmod))
        from pg_namespace
        inner join pg_class on relnamespace = pg_namespace.oid
        inner join pg_attribute on attrelid = pg_class.oid
        where nspname in ('ledger', 'staging', 'intermediate', 'marts')
            and relkind in ('r', 'p', 'v') and attnum > 0 and not attisdropped
        group by nspname, relname
    """)
    return dict(relations.fetchall())
