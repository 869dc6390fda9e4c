"""What dbt needs to know of the layouts and the edits."""

import textwrap
from collections import defaultdict

import yaml

from clearday.core.text import LONGEST_KEY
from clearday.layouts import formats
from clearday.layouts.catalogue import built_in_files, format_name, get_format
from clearday.quality.privacy import MISALIGNED

_NOTICE = "Generated from the layouts by `make docs`."


def formats_by_folder() -> dict[str, list[str]]:
    found = defaultdict(list)
    for path in built_in_files():
        found[path.parent.name].append(format_name(path))
    return found


def sources(format_names: list[str]) -> str:
    """Tables only: their columns are described in PostgreSQL, and dbt would parse each one."""
    sources = [
        {
            "name": format_.name.replace("-", "_"),
            "schema": "staging",
            "description": format_.title,
            "tables": [
                {"name": layout.name, "identifier": layout.table_name, "description": layout.title}
                for layout in format_.staged_layouts
            ],
        }
        for format_ in map(get_format, format_names)
    ]
    text = yaml.safe_dump({"sources": sources}, sort_keys=False, default_flow_style=None, width=100)
    return f"# {_NOTICE}\n{text}"


def mro_fields() -> str:
    entries = [
        f"'{layout.table_name}': '{' '.join(column.name for column in layout.columns)}',"
        for format_ in formats().values()
        if format_.framing == "mro"
        for layout in format_.details.values()
    ]
    lines = [
        f"{{# {_NOTICE} #}}",
        "{% macro mro_fields(table_name) %}",
        "    {{ return({",
        *(
            textwrap.fill(entry, 100, initial_indent=" " * 8, subsequent_indent=" " * 12)
            for entry in entries
        ),
        "    }[table_name].split()) }}",
        "{% endmacro %}",
    ]
    return "\n".join(lines) + "\n"


def finding_terms() -> str:
    return f"""\
{{# Generated from the edits by `make docs`. #}}

{{# What each finding of a record has as `found`, if its bytes may have shifted. #}}
{{% macro misaligned_marker() %}}'{MISALIGNED}'{{% endmacro %}}

{{# Text as an index can hold it. An edit rejects a longer one, but its row still shows. #}}
{{% macro as_key(text) %}}left({{{{ text }}}}, {LONGEST_KEY}){{% endmacro %}}
"""
