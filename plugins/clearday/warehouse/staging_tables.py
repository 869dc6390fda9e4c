"""The staging table of a layout."""

from psycopg import sql

from clearday.layouts import Column, Layout
from clearday.warehouse.areas import LIVE, TEMPORARY, Area
from clearday.warehouse.database import Connection

_OWN_COLUMNS = {
    "load_id": ("integer", "The load that staged it."),
    "is_rejected": (
        "boolean not null default false",
        "An edit rejected it, so it reaches no business mart.",
    ),
}
_SHORT_NAMES = {"time without time zone": "time", "timestamp without time zone": "timestamp"}


def create_table(area: Area, layout: Layout) -> sql.Composed:
    """Only the warehouse's own are logged and described."""
    columns = _OWN_COLUMNS | {one.name: (one.type, one.description) for one in layout.columns}
    table, is_scratch = area.table(layout), area not in (LIVE, TEMPORARY)
    definitions = (sql.Identifier(n) + sql.SQL(f" {type_}") for n, (type_, _) in columns.items())
    statements = [
        sql.SQL("create {} table {} ({}, primary key (load_id, record_number))").format(
            sql.SQL("unlogged" if is_scratch else ""), table, sql.SQL(", ").join(definitions)
        )
    ]
    if area is LIVE:
        statements.append(sql.SQL("comment on table {} is {}").format(table, layout.title))
        statements += [_comment(table, name, text) for name, (_, text) in columns.items()]
    return sql.SQL("; ").join(statements)


def add_column(area: Area, layout: Layout, column: Column) -> sql.Composed:
    table, name = area.table(layout), sql.Identifier(column.name)
    added = sql.SQL("alter table {} add {} {}; ").format(table, name, sql.SQL(column.type))
    return added + _comment(table, column.name, column.description)


def additions(area: Area, layout: Layout, present: dict[str, str]) -> list[sql.Composed]:
    """What gives the layout its table and columns, whichever of them are `present`."""
    if not present:
        return [create_table(area, layout)]
    return [add_column(area, layout, one) for one in layout.columns if one.name not in present]


def present_columns(connection: Connection) -> dict[str, dict[str, str]]:
    """By staging table: each column's type."""
    tables = connection.execute("""
        select relname, array_agg(attname::text), array_agg(format_type(atttypid, null))
        from pg_class inner join pg_attribute on attrelid = oid
        where relnamespace = 'staging'::regnamespace and relkind = 'r'
            and attnum > 0 and not attisdropped
        group by relname
    """)
    return {
        table: {name: _SHORT_NAMES.get(t, t) for name, t in zip(names, types, strict=True)}
        for table, names, types in tables
    }


def _comment(table: sql.Identifier, column: str, text: str) -> sql.Composed:
    return sql.SQL("comment on column {}.{} is {}").format(table, sql.Identifier(column), text)
