"""Builds a firm's models, when they or what they read have changed."""

import hashlib
import secrets
from typing import Any

import psycopg
from psycopg import sql

from clearday.core import resources
from clearday.core.problems import Problem
from clearday.warehouse.database import Connection, Warehouse, scalar
from clearday.warehouse.firm import items, views
from clearday.warehouse.firm.accepted import accepted_queries
from clearday.warehouse.firm.files import ITEMS_PREFIX, FirmFiles
from clearday.warehouse.firm.locating import database_cause
from clearday.warehouse.firm.outcomes import Outcomes
from clearday.warehouse.firm.project import Project
from clearday.warehouse.firm.running import relation_of, run_what_parses

_VERSION = """
    select concat_ws(' ', count(*), sum(hashtextextended(shown.*::text, 0)), (
        select md5(string_agg(attname || ' ' || atttypid, ' ' order by attnum)) from pg_attribute
        where attrelid = {name}::regclass and attnum > 0 and not attisdropped
    ))
    from {relation} as shown
"""


def data_digest(warehouse: Warehouse, connection: Connection, build_id: int) -> str:
    """Also changes when a model's relation is dropped, or a format gains a table."""
    read = build_id, accepted_queries(warehouse, connection), views.present(connection)
    return hashlib.sha256(repr(read).encode()).hexdigest()


def build_models(
    warehouse: Warehouse,
    connection: Connection,
    files: FirmFiles,
    outcomes: Outcomes,
    *,
    full: bool,
) -> tuple[list[Problem], set[str]]:
    """Also gives the models that failed. Leaves the marts' new versions in `outcomes`."""
    problems, failed = list(files.unusable), set(files.models)
    if files.models:
        folder = warehouse.home.folder("dbt") / "firm"
        project = Project(folder, files, accepted_queries(warehouse, connection))
        run = run_what_parses(warehouse, project, "build", *["--full-refresh"] * full)
        problems = run.problems
        tested = (one.node for one in run.results if one.status in ("error", "fail"))
        in_doubt = {getattr(node, "attached_node", None) for node in tested}
        for result in run.models("success"):
            try:
                if cause := _take(connection, result, outcomes, result.node.unique_id in in_doubt):
                    problems.append(Problem(files.models[result.node.name], None, cause))
                if result.node.unique_id not in in_doubt:
                    failed.discard(result.node.name)
            except items.ItemsError as error:
                problems.append(Problem(files.models[result.node.name], None, str(error)))
            except (psycopg.ProgrammingError, psycopg.DataError) as error:  # a view's, once read
                problems.append(
                    Problem(files.models[result.node.name], None, database_cause(error))
                )
    items.keep_only(connection, files.models)
    has_items = scalar(connection, f"select exists (select from {items.TABLE})")
    if has_items or "fct_action_items" in outcomes.versions:
        outcomes.versions["fct_action_items"] = _version(connection, items.TABLE)
    own = files.models.keys() - set(resources.mart_names())
    outcomes.marts = sorted(own & outcomes.versions.keys())
    return problems, failed


def _take(
    connection: Connection, result: Any, outcomes: Outcomes, fails_a_test: bool
) -> str | None:
    """Says if it has rejected some of the model's rows."""
    node = result.node
    if node.name.startswith(ITEMS_PREFIX) and not fails_a_test:
        items.replace(connection, node.name, relation_of(node))
        return items.rejected_rows(connection, relation_of(node))
    if not resources.is_mart(node.name):
        return None
    if node.config.materialized != "incremental":
        outcomes.versions[node.name] = _version(connection, relation_of(node))
    else:  # reading all its history would undo what it saves
        outcomes.versions[node.name] = secrets.token_hex(8)
    return None


def _version(connection: Connection, relation: str) -> str:
    query = sql.SQL(_VERSION).format(name=relation, relation=sql.SQL(relation))
    return str(scalar(connection, query))
