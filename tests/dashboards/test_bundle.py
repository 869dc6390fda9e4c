import zipfile

import pytest
import yaml
from pydantic import ValidationError

from clearday.dashboards.bundle import bundle_files, database_uri
from clearday.dashboards.declarations import DATE_FILTER, Dashboard, load_dashboards
from clearday.warehouse.access import reader_parameters


def configs(folder):
    files = bundle_files(load_dashboards(), "postgresql://", "http://desk/")
    return [yaml.safe_load(text) for path, text in files.items() if path.startswith(folder)]


def test_ids_are_unique_and_the_same_in_every_release():
    ids = [config["uuid"] for config in configs(("charts", "dashboards", "data"))]
    assert len(ids) == len(set(ids))
    assert configs("dashboards")[0]["uuid"] == "b9cf4712-b209-5d1d-8e24-3657a8489165"


def test_datasets_name_their_dialect_so_that_superset_leaves_their_templates_alone():
    assert {config["source_db_engine"] for config in configs("datasets")} == {"postgresql"}


def test_every_filter_changes_some_chart():
    for declared, config in zip(load_dashboards(), configs("dashboards"), strict=True):
        filters = config["metadata"]["native_filter_configuration"]
        assert [one["name"] for one in filters] == [DATE_FILTER, *declared.filters]
        assert all(len(one["scope"]["excluded"]) < len(declared.charts) for one in filters)


@pytest.mark.parametrize(
    ("charts", "message"),
    [
        ([{"of": "other"}], "there is no dataset 'other'"),
        ([{"sort": ["-Nome"]}], "files has no 'Nome'"),
        ([{"kind": "stack", "by": ["Name", "Name"]}], "only lines can be split"),
        ([{}, {}], "two charts have the title 'Files'"),
    ],
)
def test_a_mistake_in_a_declaration_is_named(charts, message):
    datasets = {"files": {"from": "marts.fct_files", "columns": {"Name": "file_name"}}}
    row = [{"kind": "table", "title": "Files", "of": "files"} | chart for chart in charts]
    with pytest.raises(ValidationError, match=message):
        Dashboard(name="a", title="A", about="", filters=[], datasets=datasets, rows=[row])


def test_the_uri_holds_a_sockets_folder_and_any_password():
    parameters = {"host": "/a b", "user": "reader", "password": "p@/%", "dbname": "d"}
    assert database_uri(parameters) == "postgresql+psycopg2://reader:p%40%2F%25@/d?host=%2Fa+b"


def test_the_folder_and_the_zip_hold_the_same_bundle_and_no_password(warehouse, clearday, tmp_path):
    folder, archive = tmp_path / "new folder", tmp_path / "bundle.ZIP"
    desk = "--desk", "https://airflow.example/it's{{ours}}/desk"
    clearday("dashboards", "-o", folder, *desk)
    clearday("dashboards", "-o", archive, *desk)

    written = {str(path.relative_to(folder)): path.read_text() for path in folder.rglob("*.yaml")}
    with zipfile.ZipFile(archive) as zipped:
        assert written == {
            name.removeprefix("clearday/"): zipped.read(name).decode() for name in zipped.namelist()
        }
    items = yaml.safe_load(written["datasets/clearday/morning__items.yaml"])["sql"]
    assert "https://airflow.example/it%27s%7B%7Bours%7D%7D/desk/items/" in items
    reader = reader_parameters(warehouse)
    assert reader["user"] in written["databases/clearday.yaml"]
    assert reader["password"] not in "".join(written.values())
    assert "is in use" in clearday("dashboards", "-o", folder, exit_code=2).stderr


@pytest.mark.parametrize("arguments", [(), ("--serve", "--install")])
def test_the_command_does_one_thing_at_a_time(clearday, arguments):
    assert "Give one of" in clearday("dashboards", *arguments, exit_code=2).stderr
