"""The files that Superset imports, made from the declarations."""

import io
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from sqlalchemy import URL

from clearday.dashboards import layout
from clearday.dashboards.charts import form_data
from clearday.dashboards.datasets import all_datasets, dataset_config
from clearday.dashboards.declarations import Dashboard, Dataset
from clearday.warehouse import Warehouse
from clearday.warehouse.access import NoReaderError, reader_parameters, server_address

# Superset asks for the password when it imports this one, or keeps the one that it has.
_PASSWORD_MASK = "X" * 10
_STYLE = Path(__file__).parent / "pages" / "style.css"
_DATABASE_UUID = layout.stable_uuid("database")
_VERSION = {"version": "1.0.0"}
_GOOD, _DOUBTFUL, _BAD, _OURS, _THEIRS = "#3f9c6d", "#e8a33d", "#cf4b4b", "#2f6f9f", "#9dbfd9"
_LABEL_COLOURS = {"Reported": _OURS, "Computed": _THEIRS, "To receive": _GOOD, "To pay": _BAD}

Config = dict[str, Any]
Datasets = Mapping[str, Dataset]


def database_uri(parameters: Mapping[str, str]) -> str:
    """From libpq's keywords. The host is in the query, where it may be a socket's folder."""
    query = dict(parameters)
    user, password, database = (query.pop(name) for name in ("user", "password", "dbname"))
    url = URL.create("postgresql+psycopg2", user, password, database=database, query=query)
    return url.render_as_string(hide_password=False)


def uri_to_share(warehouse: Warehouse) -> str:
    """For another Superset, which can use neither our private socket nor our key files."""
    try:
        user = reader_parameters(warehouse)["user"]
    except NoReaderError:
        user = "bi_reader"  # the role that the manual has an administrator make
    with warehouse.connect() as connection:
        database, used = connection.info.dbname, connection.info.get_parameters()
    host, port = server_address(warehouse)
    tls = {name: value for name, value in used.items() if name == "sslmode"}
    login = {"user": user, "password": _PASSWORD_MASK, "dbname": database}
    return database_uri({"host": host, "port": str(port), **tls, **login})


def bundle_files(dashboards: Sequence[Dashboard], uri: str, desk: str) -> dict[str, str]:
    """Each file's text, by its path in the bundle. `desk` is the address that rows link to."""
    configs = {"databases/clearday.yaml": _database(uri)}
    for dashboard in dashboards:
        datasets = all_datasets(dashboard, dashboards)
        configs.update(_datasets(dashboard, datasets, desk))
        configs.update(_charts(dashboard, datasets))
        configs[f"dashboards/{dashboard.name}.yaml"] = _dashboard(dashboard)
    # Superset offers no editing of what is managed externally: the next import would undo it.
    managed = _VERSION | {"is_managed_externally": True}
    return {"metadata.yaml": yaml.safe_dump(_VERSION | {"type": "Dashboard"})} | {
        path: yaml.safe_dump(config | managed, sort_keys=False) for path, config in configs.items()
    }


def zipped(files: Mapping[str, str]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, text in files.items():
            archive.writestr(f"clearday/{path}", text)  # Superset drops the top folder
    return content.getvalue()


def _database(uri: str) -> Config:
    return {
        "uuid": _DATABASE_UUID,
        "database_name": "Clearday",
        "sqlalchemy_uri": uri,
        "expose_in_sqllab": True,
        "allow_csv_upload": False,
        "cache_timeout": -1,  # a firm's Superset may have a cache, which would show yesterday
        "extra": {"disable_drill_to_detail": True},
    }


def _datasets(dashboard: Dashboard, datasets: Datasets, desk: str) -> Iterator[tuple[str, Config]]:
    for name, dataset in datasets.items():
        identity = {
            "uuid": layout.dataset_uuid(dashboard, name),
            "table_name": f"{dashboard.name}__{name}",
            "database_uuid": _DATABASE_UUID,
        }
        path = f"datasets/clearday/{identity['table_name']}.yaml"
        yield path, identity | dataset_config(dashboard, name, dataset, desk)


def _charts(dashboard: Dashboard, datasets: Datasets) -> Iterator[tuple[str, Config]]:
    for number, chart in enumerate(layout.all_charts(dashboard)):
        form = form_data(chart, datasets[chart.of])
        config = {
            "uuid": layout.chart_uuid(dashboard, chart),
            "slice_name": chart.title,
            "dataset_uuid": layout.dataset_uuid(dashboard, chart.of),
            "viz_type": form["viz_type"],
            "params": form,
        }
        yield f"charts/{dashboard.name}_{number:02}.yaml", config


def _dashboard(dashboard: Dashboard) -> Config:
    return {
        "uuid": layout.stable_uuid(dashboard.name),
        "dashboard_title": dashboard.title,
        "description": dashboard.about,
        "slug": dashboard.slug,
        "published": True,
        "css": _STYLE.read_text(),
        "position": layout.position(dashboard),
        "metadata": {
            "native_filter_configuration": layout.native_filters(dashboard),
            "filter_bar_orientation": "HORIZONTAL",
            "cross_filters_enabled": True,
            "label_colors": _LABEL_COLOURS,
        },
    }
