"""Builds a firm's models, when they or what they read have changed."""

import hashlib
import secrets
from typing import Any

import psycopg
from psycopg import sql

from clearday.core import resources
from clearday.core.problems import Problem
from clearday.layouts.services import services
from clearday.warehouse.database import Connection, Warehouse, scalar
from clearday.warehouse.firm import parts, views
from clearday.warehouse.firm.accepted import accepted_queries
from clearday.warehouse.firm.files import FirmFiles
from clearday.warehouse.firm.locating import database_cause
from clearday.warehouse.firm.outcomes import Outcomes
from clearday.warehouse.firm.project import Project
from clearday.warehouse.firm.running import relation_of, run_what_parses

_PARTS_SHOWN = {
    "dim_item_kinds": ["kinds"],
    "fct_action_items": ["items", "kinds"],
    "fct_payment_reasons": ["payments", "doubts", "needs"],
    "fct_payments": ["payments", "doubts", "needs"],
    "fct_references": ["references"],
    "fct_status_lines": ["status_lines"],
}
"""By Clearday's marts that show a firm's rows."""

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
    build_id: int,
    full: bool,
) -> tuple[list[Problem], list[parts.Part]]:
    """Also gives the parts whose models failed. Leaves the marts' new versions in `outcomes`."""
    problems = list(files.unusable)
    sound: dict[str, str] = {}
    if files.models:
        folder = warehouse.home.folder("dbt") / "firm"
        project = Project(folder, files, warehouse, connection)
        run = run_what_parses(warehouse, project, "build", *["--full-refresh"] * full)
        problems = run.problems
        tested = (one.node for one in run.results if one.status in ("error", "fail"))
        in_doubt = {getattr(node, "attached_node", None) for node in tested}
        for node in (result.node for result in run.models("success")):
            if node.unique_id not in in_doubt:
                sound[node.name] = relation_of(node)
            try:
                _note_version(connection, node, outcomes)
            except (psycopg.ProgrammingError, psycopg.DataError) as error:  # a view's, once read
                problems.append(Problem(files.models[node.name], None, database_cause(error)))
    given = parts.parts_among(connection, files.models, services(warehouse.home))
    faults, failed = parts.copy_all(connection, given, sound, build_id)
    problems += [Problem(files.models[model], None, fault) for model, fault in faults.items()]
    _note_versions_of_ours(connection, outcomes, failed)
    own = files.models.keys() - set(resources.mart_names())
    outcomes.marts = sorted(own & outcomes.versions.keys())
    return problems, failed


def _note_version(connection: Connection, node: Any, outcomes: Outcomes) -> None:
    if not resources.is_mart(node.name):
        return
    if node.config.materialized != "incremental":
        outcomes.versions[node.name] = _version(connection, relation_of(node))
    else:  # reading all its history would undo what it saves
        outcomes.versions[node.name] = secrets.token_hex(8)


def _note_versions_of_ours(
    connection: Connection, outcomes: Outcomes, failed: list[parts.Part]
) -> None:
    for mart, shown in _PARTS_SHOWN.items():
        tables = list(map(parts.table_of, shown))
        has_rows = any(scalar(connection, f"select exists (table {table})") for table in tables)
        if has_rows or mart in outcomes.versions:
            versions = [_version(connection, table) for table in tables]
            if "payments" in shown:  # which a failed model leaves incomplete
                versions += [part.model for part in failed if part.name in shown]
            outcomes.versions[mart] = " ".join(versions)


def _version(connection: Connection, relation: str) -> str:
    query = sql.SQL(_VERSION).format(name=relation, relation=sql.SQL(relation))
    return str(scalar(connection, query))
