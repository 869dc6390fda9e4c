"""A dashboard's queries, as Superset's virtual datasets."""

from collections.abc import Sequence
from string import Template
from typing import Any

from clearday.dashboards import links
from clearday.dashboards.declarations import (
    DATE_FILTER,
    LINKS,
    Chart,
    Dashboard,
    Dataset,
    Value,
    ValueKind,
)
from clearday.dashboards.heading import heading_datasets, is_loaded, of_chosen_feeds

NUMBER_FORMATS: dict[ValueKind, str] = {
    "number": ",.15~r",
    "amount": ",.2f",
    "money": "$,.2f",
    "percent": ".2%",
}

SORTED_BY_SIZE = ("money", "percent")

# Superset strips or escapes parts of whatever looks like HTML, even where it renders none.
# With an invisible character after each "<", nothing does.
_AS_TYPED = "replace({0}, '<', '<\N{WORD JOINER}')"
_SHOWN_AS = {
    "text": _AS_TYPED,
    "words": _AS_TYPED.format("upper(left({0}, 1)) || replace(substr({0}, 2), '_', ' ')"),
    # Services pad one firm's number to different widths.
    "firm": _AS_TYPED.format(
        "case when ltrim({0}, '0123456789') = '' and {0} <> '' "
        "then lpad(ltrim({0}, '0'), greatest(length(ltrim({0}, '0')), 4), '0') else {0} end"
    ),
    # Dates and times are text, which no browser shifts into its own zone.
    "date": "to_char({0}, 'YYYY-MM-DD')",
    "time": "to_char({0} at time zone 'America/New_York', 'YYYY-MM-DD HH24:MI')",
}
# The filter is empty until someone picks a date. So a page, or a bookmark, follows the latest.
_CHOSEN_DAY = (
    f"{{{{ filter_values('{DATE_FILTER}', remove_filter=True)[:1] "
    "| where_in(default_to_none=True) or 'null' }}::date"
)


def all_datasets(dashboard: Dashboard, others: Sequence[Dashboard]) -> dict[str, Dataset]:
    """Those declared, and those that fill the heading and the filters' lists."""
    days = {
        "from": "marts.fct_files where business_date is not null "
        "and status in ('loaded', 'refused')",
        "columns": {DATE_FILTER: Value(sql="business_date", kind="date")},
    }
    lists = {"days": Dataset.model_validate(days), "choices": _choices(dashboard)}
    return dashboard.datasets | heading_datasets(dashboard, others) | lists


def size_of(label: str) -> str:
    """A column to sort by. Superset cannot ask for nulls last."""
    return f"{label} by size"


def axis_of(label: str) -> str:
    """A copy of a column, since a plot cannot have one as both its axis and its series."""
    return f"{label} on the axis"


def measure_of(tile: Chart) -> str:
    return f"{tile.title}, if checked" if tile.needs else tile.show[0]


def dataset_config(dashboard: Dashboard, name: str, dataset: Dataset, desk: str) -> dict[str, Any]:
    charts = [chart for chart in dashboard.charts if chart.of == name]
    columns = [
        {"column_name": label, "type": "NUMERIC" if value.kind in NUMBER_FORMATS else "TEXT"}
        for label, value in dataset.columns.items()
    ]
    columns += [
        {"column_name": size_of(label), "expression": f'coalesce(abs("{label}"), -1)'}
        for label, value in dataset.columns.items()
        if value.kind in SORTED_BY_SIZE
    ]
    columns += [
        {"column_name": axis_of(label), "expression": f"coalesce(\"{label}\", 'None')"}
        for label in dict.fromkeys(chart.by[0] for chart in charts if chart.kind == "ranking")
    ]
    measures = dataset.measures | {
        measure_of(tile): _if_checked(dashboard, tile, dataset) for tile in charts if tile.needs
    }
    return {
        "schema": "marts",
        # Without it, `superset import-directory` rewrites the template as if it were SQL.
        "source_db_engine": "postgresql",
        "sql": _dataset_sql(dashboard, dataset, desk),
        "columns": columns,
        "metrics": [
            {"metric_name": label, "expression": value.sql, "d3format": NUMBER_FORMATS[value.kind]}
            for label, value in measures.items()
        ],
    }


def _dataset_sql(dashboard: Dashboard, dataset: Dataset, desk: str) -> str:
    """A Jinja template, which Superset renders for each query."""
    columns = ",\n    ".join(
        f'{_shown(value, desk)} as "{label}"' for label, value in dataset.columns.items()
    )
    return _filled(dashboard, f"select\n    {columns}\nfrom {dataset.source}")


def _filled(dashboard: Dashboard, sql: str) -> str:
    latest = "select business_date from marts.dim_today"
    if dashboard.formats:
        latest = (
            "select max(business_date) from marts.fct_files "
            f"where status = 'loaded' and format = any(array{dashboard.formats})"
        )
    return Template(dashboard.with_snippets(sql)).safe_substitute(
        day=f"coalesce({_CHOSEN_DAY}, ({latest}))",
        until=f"coalesce({_CHOSEN_DAY}, 'infinity')",
        **{name: links.chosen_values(name, is_applied_here=True) for name in dashboard.filters},
    )


def _if_checked(dashboard: Dashboard, tile: Chart, dataset: Dataset) -> Value:
    measure = dataset.measures[tile.show[0]]
    is_checked = " and ".join(is_loaded(need, of_chosen_feeds(dashboard)) for need in tile.needs)
    sql = f"case when {is_checked} then {measure.sql} else nullif({measure.sql}, 0) end"
    return Value(sql=_filled(dashboard, sql), kind=measure.kind)


def _shown(value: Value, desk: str = "") -> str:
    if value.kind in LINKS:
        return links.link(value.kind, value.sql, desk)
    return _SHOWN_AS.get(value.kind, "{0}").format(f"({value.sql})")


def _choices(dashboard: Dashboard) -> Dataset:
    """A filter offers the values of every dataset that it applies to."""
    parts = []
    for dataset in dashboard.datasets.values():
        if dataset.columns.keys() & dashboard.filters:
            values = (
                dataset.columns.get(one, Value(sql="null::text")) for one in dashboard.filters
            )
            parts.append(f"select {', '.join(map(_shown, values))} from {dataset.source}")
    columns = {name: Value(sql=f'"{name}"', kind="html") for name in dashboard.filters}
    names = ", ".join(value.sql for value in columns.values())
    union = "\nunion all\n".join(parts)
    return Dataset.model_validate({"from": f"({union}) as choices ({names})", "columns": columns})
