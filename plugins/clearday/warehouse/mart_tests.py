"""dbt's data tests of the marts, as queries that only read.

`dbt test` would also run the project's hooks, which alter the warehouse and so wait for a build.
"""

from collections.abc import Callable
from functools import partial

import psycopg

from clearday.core.resources import DBT_PROJECT
from clearday.core.text import counted
from clearday.warehouse import state
from clearday.warehouse.database import Connection, Warehouse, scalar
from clearday.warehouse.dbt import DbtError, run_dbt

_COMPILE = (
    *("compile", "--select", "test_type:data", "--no-introspect", "--no-populate-cache"),
    *("--no-write-json", "--log-level=none", "--log-level-file=info", "--threads=1"),
)


def checks(warehouse: Warehouse, connection: Connection) -> dict[str, Callable[[], str | None]]:
    """None until this release has built the marts."""
    if not state.get(connection, "marts"):
        return {}
    with warehouse.home.lock("mart tests"):
        folder = warehouse.home.folder("dbt") / "tests"  # a build may be using the usual one
        outcome = run_dbt(warehouse, DBT_PROJECT, folder, list(_COMPILE))
    if not outcome.success:
        raise DbtError(f"dbt could not compile the marts' tests. {outcome.exception}")
    return {
        result.node.unique_id: partial(
            _run, connection, result.node.name, result.node.compiled_code
        )
        for result in outcome.result
        if result.node.resource_type == "test"
    }


def _run(connection: Connection, name: str, query: str) -> str | None:
    try:
        failing = scalar(connection, f"select count(*) from ({query}\n) as failing")
        fault = failing and f"finds {counted(failing, 'row')}"
    except (psycopg.ProgrammingError, psycopg.DataError) as error:
        fault = f"cannot run: {error.diag.message_primary}"
    return f"The test {name} {fault}. To mend it: clearday run --rebuild" if fault else None
