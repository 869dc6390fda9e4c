"""Writes the dbt project of a firm's models: a copy of its files, and what they may refer to."""

import json
import re
import shutil
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from clearday.core import resources
from clearday.warehouse.database import Connection, Warehouse, database_name
from clearday.warehouse.firm.accepted import accepted_queries
from clearday.warehouse.firm.files import STAGED_PREFIX, FirmFiles

TEMPLATE = Path(__file__).parent / "template"
_SHARED = {
    "tests/generic/unique_key.sql": "tests/generic/unique_key.sql",
    "macros/building": "macros/clearday/building",
}
_NOT_SHARED = ("generate_schema_name.sql", "get_columns_in_relation.sql")
_FOR_UNIT_TESTS = "macros/building/get_columns_in_relation.sql"
_LEFT_OUT = "{{ config(tags=['left_out']) }} select"
_LAST_SEMICOLON = re.compile(r";(?=\s*(--.*(\n\s*|\Z))*\Z)")


class Project:
    """A copy, since dbt parses all or nothing, and a file with a mistake must be left out."""

    def __init__(
        self, folder: Path, files: FirmFiles, warehouse: Warehouse, connection: Connection
    ) -> None:
        self.folder = folder
        self.files = files
        self._left_out: set[Path] = set()
        for part in ("models", "macros", "clearday", "dbt_packages"):
            shutil.rmtree(folder / part, ignore_errors=True)
        self._copy(TEMPLATE, ".")
        for source, target in _SHARED.items():
            self._copy(resources.DBT_PROJECT / source, target, without=_NOT_SHARED)
        self._write("profiles.yml", _profile(database_name(connection)))
        for name, text in (*_our_marts(), *_accepted(accepted_queries(warehouse, connection))):
            self._write(name, text)
        for path, text in files.texts.items():
            kept = _LAST_SEMICOLON.sub("", text) if files.is_model(path) else text
            self._write(files.in_project(path), kept)
        for problem in files.unusable:
            name = problem.path.stem
            is_named_well = name.isidentifier() and not any(folder.rglob(f"{name}.sql"))
            if files.is_model(problem.path) and is_named_well:
                self.leave_out(problem.path)

    def import_clearday(self) -> None:
        """As a package, in place of the stubs of its marts. Not for a command that builds."""
        for name, _ in _our_marts():
            (self.folder / name).unlink()
        (self.folder / "selectors.yml").unlink()
        self._copy(resources.DBT_PROJECT, "dbt_packages/clearday")
        self._copy(resources.DBT_PROJECT / _FOR_UNIT_TESTS, _FOR_UNIT_TESTS)

    def leave_out(self, path: Path) -> bool:
        """False if that has been tried. What reads a model that is left out is not run either."""
        name = self.files.in_project(path)
        is_new = path not in self._left_out
        self._left_out.add(path)
        if self.files.is_model(path) and is_new:
            self._write(name, _LEFT_OUT)
            return True
        if not (self.folder / name).exists():
            return False
        (self.folder / name).unlink()
        # Without its config, an incremental model would be built as a table and lose its history.
        if name.endswith((".yml", ".yaml")):
            for model in re.findall(r"\bname\s*:\s*[\"']?(\w+)", self.files.texts[path]):
                if (described := self.files.models.get(model)) in self.files.texts:
                    self._left_out.add(described)
                    self._write(self.files.in_project(described), _LEFT_OUT)
        return True

    def _copy(self, source: Path, target: str, without: Collection[str] = ()) -> None:
        """Contents only: an installed package's files may be read-only."""
        for path in [source, *source.rglob("*")]:
            if path.suffix in (".sql", ".yml") and path.name not in without:
                self._write(Path(target) / path.relative_to(source), path.read_text("utf-8"))

    def _write(self, name: str | Path, text: str) -> None:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def _profile(database: str) -> str:
    output = {"type": "clearday", "dbname": database, "schema": "intermediate", "threads": 4}
    return yaml.safe_dump({"clearday": {"target": "warehouse", "outputs": {"warehouse": output}}})


def _our_marts() -> Iterator[tuple[str, str]]:
    for name in resources.mart_names():
        yield f"clearday/{name}.sql", "{{ config(materialized='built_by_clearday') }} select"
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    described = [
        _description(model) | {"columns": list(map(_description, model["columns"]))}
        for path in sorted(resources.DBT_PROJECT.glob("models/*/marts/**/*.yml"))
        if not path.stem.endswith("_rules")
        for model in yaml.load(path.read_bytes(), loader).get("models", ())
        if model["name"] in resources.mart_names()
    ]
    yield "clearday/marts.yml", yaml.safe_dump({"models": described})


def _description(stated: dict[str, Any]) -> dict[str, Any]:
    return {key: stated[key] for key in ("name", "description", "data_type") if key in stated}


def _accepted(queries: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    records: dict[str, list[str]] = {}
    for table, query in queries.items():
        format_name, _, record = table.partition("__")
        records.setdefault(format_name, []).append(record)
        model = "{{ config(materialized='ephemeral') }}\n" + query
        yield f"clearday/{STAGED_PREFIX}{table}.sql", model
    listing = "{% macro staged_records() %}{{ return(" + json.dumps(records) + ") }}{% endmacro %}"
    yield "macros/clearday/staged_records.sql", listing
