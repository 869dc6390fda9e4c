"""A declared chart, as the form data of one of Superset's chart types."""

import json
from typing import Any

from clearday.reports.dashboards.datasets import NUMBER_FORMATS
from clearday.reports.dashboards.declarations import Chart, Dataset

TABLE_ROWS = 1000
_RANKED_BARS = 10
_AXIS_FORMATS = {"number": ",~f", "money": "$,.0f", "percent": ".2%"}

Form = dict[str, Any]


def form_data(chart: Chart, dataset: Dataset) -> Form:
    build = {"headline": _table, "table": _table, "tile": _tile}.get(chart.kind, _plot)
    condition = {"expressionType": "SQL", "clause": "WHERE", "sqlExpression": chart.where}
    return build(chart, dataset) | {"adhoc_filters": [condition] if chart.where else []}


def _tile(chart: Chart, dataset: Dataset) -> Form:
    [measure] = chart.show
    return {
        "viz_type": "big_number_total",
        "metric": measure,
        "y_axis_format": NUMBER_FORMATS[dataset.measures[measure].kind],
        "header_font_size": 0.6,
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
        "x_axis_sort_asc": True,
        "groupby": colours,
        "metrics": chart.show,
        "order_desc": True,
        "row_limit": 10_000,
        "y_axis_format": _AXIS_FORMATS[dataset.measures[chart.show[0]].kind],
        "truncate_metric": True,
        "show_empty_columns": True,
        "show_legend": bool(colours) or len(chart.show) > 1,
        "legendType": "plain",
        "rich_tooltip": True,
        "markerEnabled": True,
        "x_axis_title_margin": 0,
        "y_axis_title_margin": 0,
    }
    if chart.kind == "bars" and colours:
        form["stack"] = "Stack"
    if chart.kind == "ranking":
        form |= {
            "orientation": "horizontal",
            "row_limit": _RANKED_BARS,
            "x_axis_sort": chart.show[0] if len(chart.show) == 1 else "sum",
            "show_value": True,
        }
    return form


def _table(chart: Chart, dataset: Dataset) -> Form:
    shown = [*chart.by, *chart.show] or list(dataset.columns)
    values = dataset.columns | dataset.measures
    order = [(name.removeprefix("-"), not name.startswith("-")) for name in chart.sort]
    form: Form = {
        "viz_type": "table",
        # Superset's default is to render a file's name or field as HTML.
        "allow_render_html": False,
        "row_limit": TABLE_ROWS,
        "page_length": 0 if chart.by or chart.width else 50,
        "include_search": chart.kind == "table" and not (chart.by or chart.width),
        "show_cell_bars": False,
        "color_pn": False,
        "column_config": {
            name: {"d3NumberFormat": pattern, "d3SmallNumberFormat": pattern}
            for name in shown
            if (pattern := NUMBER_FORMATS.get(values[name].kind))
        },
    }
    if not chart.by:
        order_by = [json.dumps(pair) for pair in order]
        return form | {"query_mode": "raw", "all_columns": shown, "order_by_cols": order_by}
    [(measure, is_ascending)] = order
    return form | {
        "query_mode": "aggregate",
        "groupby": chart.by,
        "metrics": chart.show,
        "timeseries_limit_metric": measure,
        "order_desc": not is_ascending,
    }
