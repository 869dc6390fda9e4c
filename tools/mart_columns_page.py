"""The manual's list of mart columns, from the dbt contracts."""

from typing import Any

import yaml

from clearday.core.resources import DBT_PROJECT, is_mart

_INTRODUCTION = """\
# Mart columns

<!-- Generated from the dbt contracts by `make docs`. -->

Every table and view in the schema `marts`. [The marts](marts.md) says how the values are worked
out. PostgreSQL holds the same descriptions as comments, for BI tools to show.
"""


def render() -> str:
    marts = sorted(
        (
            model
            for path in DBT_PROJECT.glob("models/*/marts/**/*.yml")
            for model in yaml.safe_load(path.read_text(encoding="utf-8")).get("models", [])
            if is_mart(model["name"])
        ),
        key=lambda model: str(model["name"]),
    )
    return "\n".join([_INTRODUCTION, *map(_section, marts)])


def _section(mart: dict[str, Any]) -> str:
    lines = [
        f"## {mart['name']}",
        "",
        _one_line(mart["description"]),
        "",
        "| Column | Type | Meaning |",
        "|---|---|---|",
        *(
            f"| `{column['name']}` | {column['data_type']} | {_one_line(column['description'])} |"
            for column in mart["columns"]
        ),
    ]
    return "\n".join(lines) + "\n"


def _one_line(text: str) -> str:
    return " ".join(text.split())
