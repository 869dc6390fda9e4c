"""Where a dashboard's charts and filters go, in the structures that Superset stores."""

from typing import Any
from uuid import NAMESPACE_URL, uuid5

from clearday.dashboards import heading
from clearday.dashboards.declarations import DATE_FILTER, Chart, Dashboard, filter_id

_COLUMNS = 12
# In Superset's units of 8 pixels.
_HEIGHTS = {"heading": 11, "tile": 13}
_USUAL_HEIGHT = 47
_LONG_TABLE_HEIGHT = 70

Node = dict[str, Any]


def stable_uuid(*names: str) -> str:
    """The same in every bundle, which is how Superset knows to replace rather than add."""
    return str(uuid5(NAMESPACE_URL, "/".join(["clearday", *names])))


def chart_uuid(dashboard: Dashboard, chart: Chart) -> str:
    return stable_uuid(dashboard.name, "chart", chart.title)


def dataset_uuid(dashboard: Dashboard, name: str) -> str:
    return stable_uuid(dashboard.name, "dataset", name)


def all_charts(dashboard: Dashboard) -> list[Chart]:
    return [chart for row in (*heading.ROWS, *dashboard.rows) for chart in row]


def position(dashboard: Dashboard) -> Node:
    nodes: Node = {"DASHBOARD_VERSION_KEY": "v2"}

    def add(kind: str, key: str, parent: Node | None, **meta: object) -> Node:
        parents = [*parent["parents"], parent["id"]] if parent else []
        node = {"type": kind, "id": key, "children": [], "parents": parents, "meta": meta}
        nodes[key] = node
        if parent:
            parent["children"].append(key)
        return node

    grid = add("GRID", "GRID_ID", add("ROOT", "ROOT_ID", None))
    for number, charts in enumerate((*heading.ROWS, *dashboard.rows)):
        row = add("ROW", f"ROW-{number}", grid, background="BACKGROUND_TRANSPARENT")
        for place, chart in enumerate(charts):
            # The style sheet finds the heading's charts by these.
            key = f"heading-{chart.of}" if chart.kind == "heading" else f"{number}-{place}"
            size = {"width": chart.width or _COLUMNS // len(charts), "height": _height(chart)}
            add("CHART", f"CHART-{key}", row, **_chart_meta(dashboard, chart), **size)
    return nodes


def native_filters(dashboard: Dashboard) -> list[Node]:
    date = _filter(dashboard, DATE_FILTER, "days")
    date["description"] = "Leave it empty for the latest."
    date["controlValues"] = {"multiSelect": False, "sortAscending": False, "creatable": False}
    others = [
        _filter(dashboard, name, "choices")
        | {
            "cascadeParentIds": [date["id"]],
            "controlValues": {"multiSelect": True, "sortAscending": True, "creatable": True},
            "adhoc_filters": [
                {"expressionType": "SQL", "clause": "WHERE", "sqlExpression": f"\"{name}\" <> ''"}
            ],
        }
        for name in dashboard.filters
    ]
    return [date, *others]


def _height(chart: Chart) -> int:
    if chart.height:
        return chart.height
    return _LONG_TABLE_HEIGHT if chart.is_long_table else _HEIGHTS.get(chart.kind, _USUAL_HEIGHT)


def _filter(dashboard: Dashboard, name: str, choices: str) -> Node:
    unaffected = [
        _chart_id(dashboard, chart)
        for chart in dashboard.charts
        if name != DATE_FILTER and not dashboard.responds(dashboard.datasets[chart.of], name)
    ]
    return {
        "id": filter_id(name),
        "type": "NATIVE_FILTER",
        "name": name,
        "filterType": "filter_select",
        "targets": [{"datasetUuid": dataset_uuid(dashboard, choices), "column": {"name": name}}],
        "defaultDataMask": {"extraFormData": {}, "filterState": {}, "ownState": {}},
        "cascadeParentIds": [],
        "scope": {"rootPath": ["ROOT_ID"], "excluded": unaffected},
    }


def _chart_id(dashboard: Dashboard, chart: Chart) -> int:
    """Holds within the bundle; the import maps it to Superset's own."""
    return all_charts(dashboard).index(chart) + 1


def _chart_meta(dashboard: Dashboard, chart: Chart) -> Node:
    return {
        "chartId": _chart_id(dashboard, chart),
        "uuid": chart_uuid(dashboard, chart),
        "sliceName": chart.title,
    }
