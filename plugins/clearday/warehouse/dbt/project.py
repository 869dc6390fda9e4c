"""Fingerprints of the dbt project, and what its manifest says of the models."""

import hashlib
import json
from collections.abc import Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from clearday.core import resources

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

WITHOUT_RELATION = ("ephemeral", "stale_keys")
VIEWS = ("stable_view", "view")


def files_digest() -> str:
    root = resources.DBT_PROJECT
    paths = sorted(path for path in root.rglob("*") if path.suffix in (".sql", ".yml"))
    return digest([(str(path.relative_to(root)), path.read_text("utf-8")) for path in paths])


def foundations(manifest: "Manifest", columns: Mapping[str, str]) -> str:
    """A digest of all that bears on the models and that `state:modified` does not see.

    That is the sources' columns, and each macro that dbt does not know a model to call:
    the materializations, the project's hooks and the services' lists of parts.
    """
    called: set[str] = set()
    waiting = {key for model in all_models(manifest) for key in model.depends_on.macros}
    while waiting:
        called |= waiting
        waiting = {
            key for one in waiting for key in manifest.macros[one].depends_on.macros
        } - called
    return digest(
        version("dbt-core"),
        (resources.DBT_PROJECT / "dbt_project.yml").read_text("utf-8"),
        {key: one.macro_sql for key, one in manifest.macros.items() if key not in called},
        {
            relation_of(source): columns.get(relation_of(source))
            for source in manifest.sources.values()
        },
    )


def stored_models(manifest: "Manifest") -> dict[str, Any]:
    """The nodes of the tables and views, by name."""
    models = all_models(manifest)
    return {one.name: one for one in models if one.config.materialized not in WITHOUT_RELATION}


def is_view(model: Any) -> bool:
    return model.config.materialized in VIEWS


def relation_of(node: Any) -> str:
    return f"{node.schema}.{node.identifier}"


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def all_models(manifest: "Manifest") -> list[Any]:
    return [node for node in manifest.nodes.values() if node.resource_type.value == "model"]
