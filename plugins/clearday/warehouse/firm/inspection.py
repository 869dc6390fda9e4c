"""Lists a firm's models and finds their mistakes, without building anything."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psycopg

from clearday.core import resources
from clearday.core.problems import Problem
from clearday.warehouse import marts
from clearday.warehouse.database import Connection, Warehouse
from clearday.warehouse.firm import locating, parts
from clearday.warehouse.firm.files import FirmFiles, firm_files
from clearday.warehouse.firm.outcomes import Outcomes
from clearday.warehouse.firm.project import Project
from clearday.warehouse.firm.running import run_what_parses
from clearday.warehouse.firm.session import SEARCH_PATH


@dataclass(frozen=True)
class FirmModel:
    name: str
    path: Path
    kind: str
    """`mart`, `model`, or the part that it gives."""


def inspect_models(warehouse: Warehouse) -> tuple[list[FirmModel], list[Problem]]:
    """What only rows can show, such as a failed test, is as the last run of these files found."""
    files = firm_files(warehouse.home)
    if not files.models:
        return [], files.unusable
    with warehouse.connect() as connection, tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder), files, warehouse, connection)
        run = run_what_parses(warehouse, project, "compile", "--no-introspect")
        problems = run.problems
        if marts.are_current(connection):
            problems += _try_sql(connection, files, [one.node for one in run.models("success")])
        given = parts.parts_among(connection, files.models)
        last = Outcomes.load(connection).models
    if last.files == files.digest:
        faulty = {problem.path for problem in problems}
        problems += [one for one in last.problems(files.root) if one.path not in faulty]
    return [
        FirmModel(name, path, _kind(name, given.get(name))) for name, path in files.models.items()
    ], problems


def _kind(name: str, part: parts.Part | None) -> str:
    if part:
        return part.title
    return "mart" if resources.is_mart(name) else "model"


def _try_sql(connection: Connection, files: FirmFiles, nodes: list[Any]) -> list[Problem]:
    """Each model becomes a temporary view, which PostgreSQL checks and does not run."""
    own = [node for node in nodes if node.name in files.models and node.relation_name]
    stand_ins: dict[str, str] = {}
    given = parts.parts_among(connection, files.models)
    problems = []
    with connection.transaction(force_rollback=True):
        connection.execute(SEARCH_PATH)
        for number, node in enumerate(own):
            query, path = node.compiled_code, files.models[node.name]
            untried = (one for one in own if one is not node and one.relation_name not in stand_ins)
            # A hook may make what the query needs.
            if node.config.pre_hook or any(one.relation_name in query for one in untried):
                continue
            for relation, stand_in in stand_ins.items():
                query = query.replace(relation, stand_in)
            view = f"pg_temp.trial_{number}"
            statement = f"create view {view} as (\n{query}\n)"
            try:
                with connection.transaction():
                    connection.execute(statement.encode())
                stand_ins[node.relation_name] = view
                if node.name in given:
                    parts.values_of(connection, given[node.name], view)
            except parts.PartError as error:
                problems.append(Problem(path, None, str(error)))
            except (psycopg.ProgrammingError, psycopg.DataError) as error:
                problems.append(locating.of_statement(path, files.texts[path], statement, error))
    return problems
