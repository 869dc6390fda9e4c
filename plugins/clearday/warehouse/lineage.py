"""What each model is made from, so that a change rebuilds only what it can have touched.

A model is known by its source and that of the macros that it names. Its compiled SQL would leave
out its hooks, its SQL functions and what it does only in a partial build.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

Columns = dict[str, str]
"""Types by name."""

# Configs that change no row.
_TRIMMINGS = {"indexes", "grants", "contract", "persist_docs", "docs", "tags"}
_JINJA_COMMENT = re.compile(r"\{#.*?#\}", re.DOTALL)
_CONFIG_CALL = re.compile(r"""\{\{-?\s*config\((?:'[^']*'|"[^"]*"|[^'"])*?\)\s*-?\}\}""")
_SQL_FUNCTION = re.compile(r"\bcreate\s[\w\s]*?(?:function|aggregate)\s+(?:\w+\.)?(\w+)", re.I)
# The ledger's tables that hold settings. Two have a macro, of the kind's name, that reads one row.
_KINDS = {"calendar": "calendar", "feeds": "feeds", "tolerances": "tolerance", "state": "setting"}
_WHOLE_TABLE = re.compile(rf"\bledger\W+({'|'.join(_KINDS)})\b")
_ACCESSORS = ("tolerance", "setting")
_ONE_ROW = re.compile(rf"\b({'|'.join(_ACCESSORS)})\b\s*\((?:'(\w+)'\))?")


class Model(BaseModel, frozen=True):
    """A table or view. An ephemeral model counts as a part of those that read it."""

    name: str
    relation: str
    is_table: bool
    meta: dict[str, Any]
    inputs: frozenset[str]
    """All that it reads, at any remove: `format gsd_137`, `calendar`, `tolerance book_amount`,
    `tolerance` for any of them, `model int_trades`, and itself."""
    rows: str
    """The fingerprint of what decides its rows, its parents' included."""
    trimmings: str
    """That of its descriptions, indexes, grants and contract."""

    def reads(self, changed: Iterable[str]) -> bool:
        return any(one in self.inputs or one.split()[0] in self.inputs for one in changed)


def source_name(format_name: str) -> str:
    return format_name.replace("-", "_")


def format_input(format_name: str) -> str:
    return f"format {source_name(format_name)}"


def model_input(name: str) -> str:
    return f"model {name}"


def trace(manifest: "Manifest", columns: Mapping[str, Columns], shared: str) -> dict[str, Model]:
    """Parents first. `columns` are by relation, and `shared` bears on every model."""
    macros = _Macros(manifest)
    nodes: dict[str, Any] = {
        key: node for key, node in manifest.nodes.items() if node.resource_type.value == "model"
    }
    formats = sorted({source.source_name for source in manifest.sources.values()})
    rows, inputs, models = {}, {}, {}
    for key, source in manifest.sources.items():
        relation = f"{source.schema}.{source.identifier}"
        rows[key] = digest(relation, columns.get(relation))
        inputs[key] = {format_input(source.source_name)}

    parents = {key: sorted(nodes[key].depends_on.nodes) for key in sorted(nodes)}
    for key in TopologicalSorter(parents).static_order():
        if not (node := nodes.get(key)):
            continue
        config = node.config.to_dict()
        trimmings = {name: config.pop(name, None) for name in _TRIMMINGS}
        hooks = [hook.sql for hook in (*node.config.pre_hook, *node.config.post_hook)]
        code = "\n".join([_CONFIG_CALL.sub("", _JINJA_COMMENT.sub("", node.raw_code)), *hooks])
        called = macros.named_in(code)
        # Through dbt's `graph`, a macro can list the formats without reading them.
        listed = formats if any("graph" in text for text in (code, *called.values())) else None
        inherited = [rows[parent] for parent in parents[key]]
        rows[key] = digest(shared, macros.building, code, config, called, listed, inherited)
        inputs[key] = _settings_read(code, called).union(
            [model_input(node.name)], *(inputs[parent] for parent in parents[key])
        )
        if node.config.materialized not in ("ephemeral", "stale_keys"):
            described = [column.to_dict() for column in node.columns.values()]
            models[node.name] = Model(
                name=node.name,
                relation=f"{node.schema}.{node.alias}",
                is_table=node.config.materialized == "stable_table",
                meta=node.config.meta,
                inputs=frozenset(inputs[key]),
                rows=rows[key],
                trimmings=digest(trimmings, node.description, described),
            )
    return models


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _settings_read(code: str, called: Mapping[str, str]) -> set[str]:
    """A name that is computed may be any."""
    texts = [code, *(text for name, text in called.items() if name not in _ACCESSORS)]
    text = "\n".join(texts)
    named = {f"{kind} {name}".strip() for kind, name in _ONE_ROW.findall(text)}
    return named | {_KINDS[table] for table in _WHOLE_TABLE.findall(text)}


class _Macros:
    """The project's own. Any word may be a call: one too many only rebuilds what need not be."""

    def __init__(self, manifest: "Manifest") -> None:
        ours = [one for one in manifest.macros.values() if one.package_name == "clearday"]
        self._texts = {one.name: _JINJA_COMMENT.sub("", one.macro_sql) for one in ours}
        # dbt calls these by itself, for every model.
        self.building = digest(
            {one.name: self._texts[one.name] for one in ours if _is_for_building(one)}
        )
        # A model may call a SQL function that a hook of the project has made.
        self._by_word = {name: {name} for name in self._texts}
        for name, text in self._texts.items():
            for function in _SQL_FUNCTION.findall(text):
                self._by_word.setdefault(function, set()).add(name)
        self._calls = {name: self._directly_in(text) for name, text in self._texts.items()}

    def named_in(self, code: str) -> dict[str, str]:
        """Their texts by name, with those that they name in turn."""
        found: dict[str, str] = {}
        waiting = self._directly_in(code)
        while waiting:
            name = waiting.pop()
            found[name] = self._texts[name]
            waiting |= self._calls[name] - found.keys()
        return found

    def _directly_in(self, text: str) -> set[str]:
        words = self._by_word.keys() & re.findall(r"\w+", text)
        return {name for word in words for name in self._by_word[word]}


def _is_for_building(macro: Any) -> bool:
    return "building" in PurePath(macro.original_file_path).parts
