"""Checks the marts against the dbt project, as dbt compiles it: each table, view and data test.

A table is computed afresh from what it reads, which is checked in its turn.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import psycopg
from psycopg.rows import dict_row

from clearday.core.text import counted
from clearday.ledger.integrity import Checks
from clearday.pipeline.verifying.checks import CannotCheckError, described, difference
from clearday.warehouse import Connection, Warehouse, scalar
from clearday.warehouse.database import at_one_moment, set_all
from clearday.warehouse.dbt import BUILD_SETTINGS, compiled
from clearday.warehouse.dbt.record import Drift

RECORDS_AT_ONCE = 2_000_000
_SELECTED = (
    "config.materialized:stable_table",
    "config.materialized:stable_view",
    "test_type:data",
)
_RECORDS = "select coalesce(sum(records_read), 0) from ledger.files where status = 'loaded'"
_MEND = "To mend it: clearday run --rebuild"


class _Portion(NamedTuple):
    """The keys that hash alike, and so also those that a table has lost."""

    number: int
    of: int

    def define(self, connection: Connection) -> None:
        """For the macro `is_in_portion`. The planner would take an equality to keep few rows."""
        place = f"(hashtext(coalesce($1, '')) & {self.of - 1})"
        condition = f"abs({place} - {self.number}) < 1" if self.of > 1 else "true"
        connection.execute(
            "create or replace function pg_temp.is_in_portion(text) returns boolean "
            f"language sql immutable parallel safe return {condition}"
        )


def checks(warehouse: Warehouse, connection: Connection) -> Checks:
    drift = Drift.find(connection)
    if drift.is_new_project:
        return {"all": _not_built}
    set_all(connection, BUILD_SETTINGS, is_local=False)
    # A power of two, so that the portions seldom change as the warehouse grows.
    portions = 1 << (scalar(connection, _RECORDS) // RECORDS_AT_ONCE).bit_length()
    kinds = {"stable_table": _table_fault, "stable_view": _view_fault, "test": _test_fault}
    found: Checks = {name: partial(_altered, name) for name in drift.damaged}
    for node in compiled(warehouse, *_SELECTED, in_portions=True):
        if check := kinds.get(node.config.materialized):
            count = portions if node.config.meta.get("portioned_by") else 1
            for number in range(count):
                portion = _Portion(number, count)
                found[f"{node.name} {number:04}"] = partial(_run, check, connection, node, portion)
    return found


def _not_built() -> None:
    raise CannotCheckError("This release has not built the marts yet. To do so: clearday run")


def _altered(relation: str) -> str:
    return f"{relation} has been dropped, or its columns altered. {_MEND}"


def _run(
    check: Callable[[Connection, Any], str | None],
    connection: Connection,
    node: Any,
    portion: _Portion,
) -> str | None:
    portion.define(connection)
    try:
        fault = check(connection, node)
    except psycopg.ProgrammingError as error:
        fault = f"{node.name} cannot be computed: {error.diag.message_primary}"
    except (psycopg.DataError, psycopg.errors.CardinalityViolation) as error:
        # Its message may quote a value.
        fault = f"{node.name} cannot be computed: {type(error).__name__}"
    return fault and f"{fault}. {_MEND}"


def _table_fault(connection: Connection, node: Any) -> str | None:
    meta, columns = node.config.meta, _columns(connection, node)
    places = [name for name in ("file_id", "record_number") if name in columns]
    key = list(dict.fromkeys([*(meta.get("rebuilt_by") or []), *places])) or columns[:1]
    wanted = f"pg_temp.is_in_portion({meta.get('portioned_by') or 'null'}::text)"
    stored = f"select * from {node.relation_name} where {wanted}"
    afresh = f"select * from {_query(node)} where {wanted}"
    with at_one_moment(connection):
        found = difference(connection, stored, afresh, columns, key)
    return found and f"In {node.schema}.{node.name}, {found}"


def _view_fault(connection: Connection, node: Any) -> str | None:
    columns = ", ".join(f'"{name}"' for name in _columns(connection, node))
    same = "select pg_get_viewdef('pg_temp.afresh'::regclass) = pg_get_viewdef(%s::regclass)"
    with connection.transaction(force_rollback=True):
        connection.execute(f"create view pg_temp.afresh as select {columns} from {_query(node)}")
        if scalar(connection, same, [node.relation_name]):
            return None
    return f"{node.schema}.{node.name} is not the view that Clearday made"


def _test_fault(connection: Connection, node: Any) -> str | None:
    query = f"select *, count(*) over () as failures from {_query(node)} limit 1"
    for row in connection.cursor(row_factory=dict_row).execute(query):
        failures = counted(row.pop("failures"), "row")
        return f"The test {node.name} finds {failures}, such as that with {described(row)}"
    return None


def _query(node: Any) -> str:
    """As the materializations wrap it: see `inline_ephemeral_models`."""
    query = re.sub(r"(__dbt__cte__\w+ as) \(", r"\1 not materialized (", node.compiled_code)
    return f"({query}\n) as model"


def _columns(connection: Connection, node: Any) -> list[str]:
    empty = connection.execute(f"table {node.relation_name} limit 0")
    return [column.name for column in empty.description or ()]
