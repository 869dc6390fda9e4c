"""Writes every file that is derived from the layouts, edits, dbt contracts or dashboards."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from tools import dashboard_exposures, dbt_sources, edits_page, formats_page, mart_columns_page

ROOT = Path(__file__).parents[1]
GENERATED: dict[str, Callable[[], str]] = {
    "dbt_project/macros/shared/finding_terms.sql": dbt_sources.finding_terms,
    "dbt_project/macros/ficc/mro_fields.sql": dbt_sources.mro_fields,
    "dbt_project/models/shared/exposures.yml": dashboard_exposures.render,
    **{
        f"dbt_project/models/{folder}/staging/_format_sources.yml": partial(
            dbt_sources.sources, names
        )
        for folder, names in dbt_sources.formats_by_folder().items()
    },
    "docs/edits.md": edits_page.render,
    "docs/formats.md": formats_page.render,
    "docs/mart-columns.md": mart_columns_page.render,
}

if __name__ == "__main__":
    for name, render in GENERATED.items():
        path, content = ROOT / name, render()
        if not path.exists() or path.read_text(encoding="utf-8") != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(content, encoding="utf-8")
            print(f"Updated {name}")
