"""Checks the marts against the dbt project, as dbt compiles it: each table, view and data test.

A table is computed afresh from what it reads, which is checked in its turn. `dbt test` would also
run the project's hooks, which alter the warehouse and so wait for a build.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import psycopg
from psycopg.rows import dict_row

from clearday.core.text import counted
from clearday.ledger.integrity import Checks
from clearday.pipeline.verifying.checks import CannotCheckError, described, difference
from clearday.warehouse import Connection, Warehouse, marts, scalar
from clearday.warehouse.database import at_one_moment, set_all
from clearday.warehouse.dbt import BUILD_SETTINGS, compiled

_COMPILED = (
    "config.materialized:stable_table",
    "config.materialized:stable_view",
    "test_type:data",
)


def checks(warehouse: Warehouse, connection: Connection) -> Checks:
    if not marts.are_current(connection):
        return {"all": _not_built}
    set_all(connection, BUILD_SETTINGS, is_local=False)
    kinds = {"stable_table": _table_fault, "stable_view": _view_fault, "test": _test_fault}
    return {
        node.name: partial(_run, kinds[node.config.materialized], connection, node)
        for node in compiled(warehouse, *_COMPILED)
        if node.config.materialized in kinds
    }


def _not_built() -> None:
    raise CannotCheckError("The marts wait for this release's first build: clearday run")


def _run(
    check: Callable[[Connection, Any], str | None], connection: Connection, node: Any
) -> str | None:
    try:
        fault = check(connection, node)
    except (psycopg.ProgrammingError, psycopg.DataError) as error:
        fault = f"{node.name} cannot be computed: {error.diag.message_primary}"
    return fault and f"{fault}. To mend it: clearday run --rebuild"


def _query(node: Any) -> str:
    """As the materializations run it: see `inline_ephemeral_models`."""
    return re.sub(r"(__dbt__cte__\w+ as) \(", r"\1 not materialized (", node.compiled_code)


def _columns(connection: Connection, node: Any) -> list[str]:
    return [
        one.name
        for one in connection.execute(f"table {node.relation_name} limit 0").description or ()
    ]


def _table_fault(connection: Connection, node: Any) -> str | None:
    columns = _columns(connection, node)
    places = [name for name in ("file_id", "record_number") if name in columns]
    key = list(dict.fromkeys([*(node.config.meta.get("rebuilt_by") or []), *places])) or columns[:1]
    code = _query(node)
    with at_one_moment(connection):
        found = difference(connection, f"table {node.relation_name}", code, columns, key)
    return found and f"In {node.schema}.{node.name}, {found}"


def _view_fault(connection: Connection, node: Any) -> str | None:
    code = _query(node)
    columns = ", ".join(f'"{name}"' for name in _columns(connection, node))
    with connection.transaction(force_rollback=True):
        connection.execute(
            f"create view pg_temp.afresh as select {columns} from ({code}\n) as model"
        )
        same = "select pg_get_viewdef('pg_temp.afresh'::regclass) = pg_get_viewdef(%s::regclass)"
        if scalar(connection, same, [node.relation_name]):
            return None
    return f"{node.schema}.{node.name} is not the view that Clearday made"


def _test_fault(connection: Connection, node: Any) -> str | None:
    query = f"select *, count(*) over () as failures from ({_query(node)}\n) as failing limit 1"
    for row in connection.cursor(row_factory=dict_row).execute(query):
        failures = counted(row.pop("failures"), "row")
        return f"The test {node.name} finds {failures}, such as that with {described(row)}"
    return None
