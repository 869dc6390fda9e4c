"""Decides what the changed files call for, and has dbt build it."""

import hashlib

from psycopg import sql

from clearday.core.resources import DBT_PROJECT
from clearday.layouts import formats
from clearday.settings import Settings
from clearday.warehouse import reference_data, state
from clearday.warehouse.database import Connection, Warehouse, scalar
from clearday.warehouse.dbt import invoke_dbt

_BUILT_WITH = "marts"


def build_marts(warehouse: Warehouse, settings: Settings, *, full: bool = False) -> list[str]:
    """Gives the names of the marts that it built. The caller holds the `write` lock."""
    with warehouse.connect() as connection:
        with connection.transaction():
            full = reference_data.sync(connection, settings) or full or not _is_current(connection)
            if full:
                # Stays so until a full rebuild has finished, however often it is killed.
                state.put(connection, _BUILT_WITH, "")
        if full:
            selection = ["--full-refresh"]
        elif scalar(connection, "select exists (select from ledger.changed_files)"):
            sources = [f"source:{source_name(name)}+" for name in _changed_formats(connection)]
            selection = ["--select", "tag:any_file+", *sources]
            selection += ["--exclude", "config.materialized:stable_view"]
        else:
            return []

        built = invoke_dbt(warehouse, "run", "--fail-fast", *selection)
        with connection.transaction():
            _forget_changes(connection)
            state.put(connection, _BUILT_WITH, _fingerprint(connection))
    return sorted(node.name for node in built if node.schema == "marts")


def source_name(format_name: str) -> str:
    return format_name.replace("-", "_")


def _is_current(connection: Connection) -> bool:
    return state.get(connection, _BUILT_WITH) == _fingerprint(connection)


def _fingerprint(connection: Connection) -> str:
    """Changes with the dbt project, and when someone drops a model's table or view."""
    paths = sorted(path for path in DBT_PROJECT.rglob("*") if path.suffix in (".sql", ".yml"))
    relations = scalar(
        connection,
        "select array_agg(relname order by relname) from pg_class where relname = any(%s) "
        "and relnamespace::regnamespace::text in ('intermediate', 'marts')",
        [[path.stem for path in paths]],
    )
    digest = hashlib.sha256(repr(relations).encode())
    for path in paths:
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def _changed_formats(connection: Connection) -> list[str]:
    was_loaded_again = scalar(
        connection,
        "select exists (select from ledger.actions inner join ledger.changed_files "
        "using (file_id) where action <> 'withdraw')",
    )
    if was_loaded_again:  # it may have been read as another format before
        return list(formats())
    changed = connection.execute(
        "select distinct format from ledger.files inner join ledger.changed_files using (file_id) "
        "where format is not null"
    )
    return [name for (name,) in changed]


def _forget_changes(connection: Connection) -> None:
    connection.execute("delete from ledger.changed_files")
    tables = connection.execute(
        "select relname from pg_class where relnamespace = 'intermediate'::regnamespace "
        "and relname ~ '__changes$' and pg_relation_size(oid) > 0"
    )
    for (name,) in tables.fetchall():
        connection.execute(sql.SQL("truncate {}").format(sql.Identifier("intermediate", name)))
