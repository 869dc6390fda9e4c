"""A declared chart, as the form data of one of Superset's chart types."""

import json
from typing import Any

from clearday.dashboards.datasets import (
    NUMBER_FORMATS,
    SORTED_BY_SIZE,
    axis_of,
    measure_of,
    size_of,
)
from clearday.dashboards.declarations import LINKS, Chart, Dataset

_TABLE_ROWS = 1000
_RANKED_BARS = 10
_ALARM = "#f6b8b8"
_AXIS_FORMATS: dict[str, dict[str, object]] = {
    "number": {"y_axis_format": ",~f"},
    "percent": {"y_axis_format": ".1%"},
    "money": {
        "y_axis_format": "SMART_NUMBER",
        "currency_format": {"symbol": "USD", "symbolPosition": "prefix"},
    },
}

Form = dict[str, Any]


def form_data(chart: Chart, dataset: Dataset) -> Form:
    build = {"heading": _table, "table": _table, "tile": _tile}.get(chart.kind, _plot)
    conditions = {"WHERE": chart.where}
    if chart.kind == "ranking":
        # Superset would rank a figure that is not known first, and label it 0.
        conditions["HAVING"] = f"({dataset.measures[chart.show[0]].sql}) is not null"
    filters = [
        {"expressionType": "SQL", "clause": clause, "sqlExpression": condition}
        for clause, condition in conditions.items()
        if condition
    ]
    return build(chart, dataset) | {"adhoc_filters": filters}


def _tile(chart: Chart, dataset: Dataset) -> Form:
    [measure] = chart.show
    return {
        "viz_type": "big_number_total",
        "metric": measure_of(chart),
        "y_axis_format": NUMBER_FORMATS[dataset.measures[measure].kind],
    }


def _plot(chart: Chart, dataset: Dataset) -> Form:
    axis, *colours = chart.by
    form = {
        "viz_type": "echarts_timeseries_line"
        if chart.kind == "lines"
        else "echarts_timeseries_bar",
        "x_axis": axis,
        "xAxisForceCategorical": True,
        "x_axis_sort": axis if not colours and len(chart.show) == 1 else "name",
        "xAxisLabelRotation": 45 if dataset.columns[axis].kind == "date" else 0,
        "x_axis_sort_asc": True,
        "groupby": colours,
        "metrics": chart.show,
        "order_desc": True,
        "row_limit": 10_000,
        **_AXIS_FORMATS[dataset.measures[chart.show[0]].kind],
        "truncate_metric": True,
        "show_empty_columns": True,
        "show_legend": bool(colours) or len(chart.show) > 1,
        "legendType": "plain",
        "rich_tooltip": True,
        "markerEnabled": True,
        "x_axis_title_margin": 0,
        "y_axis_title_margin": 0,
    }
    if chart.kind == "stack":
        form["stack"] = "Stack"
    if chart.kind == "ranking":
        # A click on a bar that lies on its side filters by the bar's length, unless the chart has
        # series: then it filters by the series. So each bar is a series of its own.
        form |= {
            "orientation": "horizontal",
            "x_axis": axis_of(axis),
            "groupby": [axis],
            "stack": "Stack",
            "row_limit": _RANKED_BARS,
            "x_axis_sort": "sum",
            "show_value": True,
            "only_total": True,
            "rich_tooltip": False,
        }
    return form


def _table(chart: Chart, dataset: Dataset) -> Form:
    shown = chart.show or [name for name in dataset.columns if name not in dataset.hidden]
    return {
        "viz_type": "table",
        "query_mode": "raw",
        "all_columns": shown,
        "order_by_cols": [json.dumps(_ordering(key, dataset)) for key in chart.sort],
        "row_limit": _TABLE_ROWS,
        "page_length": 50 if chart.is_long_table else None,
        "include_search": chart.is_long_table,
        "allow_render_html": any(dataset.columns[name].kind in (*LINKS, "html") for name in shown),
        "show_cell_bars": False,
        "color_pn": False,
        "column_config": {
            name: {"d3NumberFormat": pattern, "d3SmallNumberFormat": pattern}
            for name in shown
            if (pattern := NUMBER_FORMATS.get(dataset.columns[name].kind))
        },
        "conditional_formatting": [
            {"column": name, "operator": "containing", "targetValue": value, "colorScheme": _ALARM}
            for name, values in dataset.alarms.items()
            for value in values
        ],
    }


def _ordering(key: str, dataset: Dataset) -> tuple[str, bool]:
    name = key.removeprefix("-")
    return size_of(name) if dataset.columns[name].kind in SORTED_BY_SIZE else name, name == key
