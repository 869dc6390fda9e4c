"""A dashboard's queries, as Superset's virtual datasets."""

from string import Template
from typing import Any

from clearday.dashboards.declarations import Chart, Dashboard, Dataset, Value, ValueKind

DATE_FILTER = "Business date"
HEADLINE = Chart(kind="headline", title="Day shown", of="headline")
NUMBER_FORMATS: dict[ValueKind, str] = {
    "number": ",.15~r",
    "amount": ",.2f",
    "money": "$,.2f",
    "percent": ".2%",
}

_SHOWN_AS = {
    # Superset strips or escapes parts of whatever looks like HTML, even where it renders none.
    # With an invisible character after each "<", nothing does.
    "text": "replace({0}, '<', '<\N{WORD JOINER}')",
    "words": "upper(left({0}, 1)) || replace(substr({0}, 2), '_', ' ')",
    # Dates and times are text, which no browser shifts into its own zone.
    "date": "to_char({0}, 'YYYY-MM-DD')",
    "time": "to_char({0} at time zone 'America/New_York', 'YYYY-MM-DD HH24:MI')",
}
# The filter is empty until someone picks a date. So a page, or a bookmark, follows the latest.
_CHOSEN_DAY = (
    f"{{{{ filter_values('{DATE_FILTER}', remove_filter=True)[:1] "
    "| where_in(default_to_none=True) or 'null' }}::date"
)


def all_datasets(dashboard: Dashboard) -> dict[str, Dataset]:
    """Those declared, and those that fill the headline and the filters' lists."""
    days = {"from": _files(dashboard), "columns": {DATE_FILTER: _value("business_date", "date")}}
    return dashboard.datasets | {
        "headline": _headline(dashboard),
        "days": Dataset.model_validate(days),
        "choices": _choices(dashboard),
    }


def responds_to(dataset: Dataset, filter_name: str) -> bool:
    if filter_name == DATE_FILTER:
        return "$day" in dataset.source
    return filter_name in dataset.columns or f"filter_values('{filter_name}'" in dataset.source


def dataset_sql(dashboard: Dashboard, dataset: Dataset) -> str:
    """A Jinja template, which Superset renders for each query."""
    columns = ",\n    ".join(
        f'{_expression(value)} as "{label}"' for label, value in dataset.columns.items()
    )
    latest = (
        f"select business_date from {_files(dashboard)} "
        "order by status = 'refused', business_date desc limit 1"
    )
    return Template(f"select\n    {columns}\nfrom {dataset.source}").safe_substitute(
        day=f"coalesce({_CHOSEN_DAY}, ({latest}))", until=f"coalesce({_CHOSEN_DAY}, 'infinity')"
    )


def size_of(label: str) -> str:
    """A column to sort money by. Superset cannot ask for nulls last."""
    return f"{label} by size"


def dataset_config(dashboard: Dashboard, dataset: Dataset) -> dict[str, Any]:
    columns = [
        {"column_name": label, "type": "NUMERIC" if value.kind in NUMBER_FORMATS else "TEXT"}
        for label, value in dataset.columns.items()
    ]
    sizes = [
        {"column_name": size_of(label), "expression": f'coalesce(abs("{label}"), -1)'}
        for label, value in dataset.columns.items()
        if value.kind == "money"
    ]
    return {
        "schema": "marts",
        # Without it, `superset import-directory` rewrites the template as if it were SQL.
        "source_db_engine": "postgresql",
        "sql": dataset_sql(dashboard, dataset),
        "columns": columns + sizes,
        "metrics": [
            {"metric_name": label, "expression": value.sql, "d3format": NUMBER_FORMATS[value.kind]}
            for label, value in dataset.measures.items()
        ],
    }


def _value(sql: str, kind: ValueKind = "text") -> Value:
    return Value(sql=sql, kind=kind)


def _expression(value: Value) -> str:
    return _SHOWN_AS.get(value.kind, "{0}").format(value.sql)


def _files(dashboard: Dashboard) -> str:
    files = "marts.fct_files where business_date is not null and "
    if not dashboard.formats:
        return files + "status in ('loaded', 'refused')"
    formats = ", ".join(f"'{name}'" for name in dashboard.formats)
    return files + f"status = 'loaded' and format in ({formats})"


def _headline(dashboard: Dashboard) -> Dataset:
    files = f"{' or '.join(dashboard.formats)} file".strip()
    advice = f"No {files} is loaded yet. Put one in the inbox, or use: clearday run FILE"
    text = f"coalesce(to_char(day, 'FMDay, FMMonth FMDD, YYYY'), '{advice}')"
    return Dataset.model_validate(
        {"from": "(select $day as day) as shown", "columns": {HEADLINE.title: text}}
    )


def _choices(dashboard: Dashboard) -> Dataset:
    """A filter offers the values of every dataset that it applies to."""
    parts = []
    for dataset in dashboard.datasets.values():
        if dataset.columns.keys() & dashboard.filters:
            values = (dataset.columns.get(name, _value("null::text")) for name in dashboard.filters)
            selected = [one.sql if one.kind == "text" else _expression(one) for one in values]
            parts.append(f"select {', '.join(selected)} from {dataset.source}")
    columns = {name: f'"{name}"' for name in dashboard.filters}
    union = "\nunion all\n".join(parts)
    return Dataset.model_validate(
        {"from": f"({union}) as choices ({', '.join(columns.values())})", "columns": columns}
    )
