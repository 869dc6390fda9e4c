"""Tells dbt which marts each dashboard reads."""

import re

import yaml

from clearday.dashboards.datasets import all_datasets, dataset_config
from clearday.dashboards.declarations import Dashboard, load_dashboards

_HEADING = "# Generated from the dashboards by `make docs`.\n"


def render() -> str:
    exposures = [
        {
            "name": dashboard.name,
            "label": dashboard.title,
            "type": "dashboard",
            "url": f"http://127.0.0.1:8088/superset/dashboard/{dashboard.slug}/",
            "owner": {"name": "Clearday"},
            "depends_on": [f"ref('{mart}')" for mart in _marts(dashboard)],
        }
        for dashboard in load_dashboards()
    ]
    return _HEADING + yaml.safe_dump({"exposures": exposures}, sort_keys=False)


def _marts(dashboard: Dashboard) -> list[str]:
    datasets = all_datasets(dashboard, [dashboard]).items()
    queries = " ".join(dataset_config(dashboard, *named, desk="")["sql"] for named in datasets)
    return sorted(set(re.findall(r"\bmarts\.(\w+)", queries)))
