"""Writes the dbt sources from the layouts: `python -m tools.dbt_sources`."""

import yaml

from clearday.layouts import formats
from clearday.resources import DBT_PROJECT
from clearday.warehouse.marts import source_name

PATH = DBT_PROJECT / "models" / "staging" / "_format_sources.yml"


def render() -> str:
    """Tables only: their columns are described in PostgreSQL, and dbt would parse each one."""
    sources = [
        {
            "name": source_name(format_.name),
            "schema": "staging",
            "description": format_.title,
            "tables": [
                {"name": layout.name, "identifier": layout.table_name, "description": layout.title}
                for layout in format_.staged_layouts
            ],
        }
        for format_ in formats().values()
    ]
    text = yaml.safe_dump({"sources": sources}, sort_keys=False, default_flow_style=None, width=100)
    return f"# Generated from the layouts by `python -m tools.dbt_sources`.\n{text}"


if __name__ == "__main__":
    PATH.write_text(render(), encoding="utf-8")
