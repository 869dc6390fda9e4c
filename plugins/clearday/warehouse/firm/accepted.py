"""The queries behind `accepted('format', 'record')`."""

from psycopg import sql

from clearday.layouts.model import UNKNOWN
from clearday.warehouse.database import Connection, Warehouse
from clearday.warehouse.staging_tables import present_columns

_OF_THE_FILE = {"file_id": "integer", "business_date": "date"}


def accepted_queries(warehouse: Warehouse, connection: Connection) -> dict[str, str]:
    """By staging table. A removed format still has its tables, and a new one has none yet."""
    present = present_columns(connection)
    defined = {
        layout.table_name: [(column.name, column.type) for column in layout.columns]
        for format_ in warehouse.catalogue.formats.values()
        for layout in format_.staged_layouts
    }
    return {
        table: _query(table, dict(defined.get(table, ())), present.get(table, {}))
        for table in sorted({*present, *defined})
        if table.partition("__")[2] not in ("", UNKNOWN)
    }


def _query(table: str, defined: dict[str, str], present: dict[str, str]) -> str:
    columns = [
        f"files.{name}" if present else f"null::{type_} as {name}"
        for name, type_ in _OF_THE_FILE.items()
    ]
    for name in [*defined, *sorted(present.keys() - {*defined, "load_id", "is_rejected"})]:
        value = f"records.{_quoted(name)}" if name in present else f"null::{defined[name]}"
        columns.append(f"{value} as {_quoted('record_' * (name in _OF_THE_FILE) + name)}")
    if not present:
        return f"select {', '.join(columns)} where false"
    return (
        f"select {', '.join(columns)}\n"
        f"from staging.{_quoted(table)} as records\n"
        "inner join ledger.files on files.load_id = records.load_id\n"
        "where files.status = 'loaded' and not records.is_rejected"
    )


def _quoted(name: str) -> str:
    return sql.Identifier(name).as_string()
