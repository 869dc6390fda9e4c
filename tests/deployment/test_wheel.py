"""The wheel, installed with no constraints, away from its source."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from clearday.core.home import Home
from clearday.warehouse.embedded import EmbeddedServer
from tests.support.files import make_file
from tests.support.pipeline import rows

pytestmark = pytest.mark.services

ROOT = Path(__file__).parents[2]
WITHOUT_POSTGRESQL = """
from clearday.warehouse.embedded import binaries
binaries._machine_folders = lambda: ()
from clearday.cli.main import main
main()
"""
FIRMS_DAG = """
from clearday.airflow.dag import clearday_dag

dag = clearday_dag("clearing", warehouse_conn_id="warehouse", home={home!r})
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def installed():
    with (
        tempfile.TemporaryDirectory(prefix="with spaces ") as name,
        pytest.MonkeyPatch.context() as patch,
    ):
        folder, uv = Path(name), [sys.executable, "-m", "uv"]
        run(*uv, "build", "--wheel", "--out-dir", folder, ROOT)
        run(*uv, "venv", "--python", sys.executable, folder / "env")
        [wheel] = folder.glob("*.whl")
        run(*uv, "pip", "install", "--python", folder / "env", wheel)
        # Only what is imported gets compiled, once, and not into the installation.
        patch.setenv("PYTHONPYCACHEPREFIX", str(folder / "bytecode"))
        for variable in ("PYTHONDONTWRITEBYTECODE", "PYTHONPATH"):
            patch.delenv(variable, raising=False)
        yield folder / "env"


@pytest.mark.parametrize("python", ["3.11", "3.13"])
def test_it_and_its_extras_have_wheels_for_linux_on_arm(python):
    target = ["--python-platform", "aarch64-manylinux_2_28", "--python-version", python]
    wanted = ["pyproject.toml", "--all-extras", "--constraint", "constraints.txt"]
    resolve = [sys.executable, "-m", "uv", "pip", "compile", "--only-binary", ":all:"]

    pins = run(*resolve, *wanted, *target, cwd=ROOT)

    assert {"polars", "paramiko", "botocore", "celery"} <= set(re.findall(r"(?m)^(.+)==", pins))


def modification_times(folder):
    return {path: path.lstat().st_mtime_ns for path in folder.rglob("*")}


def test_the_demo_needs_no_postgresql_and_writes_nothing_to_the_installation(installed, tmp_path):
    home = Home(tmp_path / "my home")
    environment = os.environ | {"CLEARDAY_HOME": str(home.root)}
    before = modification_times(installed)
    clearday = [installed / "bin" / "python", "-c", WITHOUT_POSTGRESQL]
    try:
        summary = run(*clearday, "demo", env=environment, cwd=tmp_path)
    finally:
        EmbeddedServer(home.for_demo).stop()

    assert "fct_loan_breaks" in summary
    assert all(word in summary for word in ("Standing", "final", "estimated"))
    assert modification_times(installed) == before


def test_the_example_of_each_kind_of_extension_works(installed, tmp_path):
    home = Home(tmp_path / "my home")
    shutil.copytree(ROOT / "examples" / "extensions", home.extensions)
    options = {"env": os.environ | {"CLEARDAY_HOME": str(home.root)}, "cwd": tmp_path}
    clearday = installed / "bin" / "clearday"
    before = modification_times(installed)
    try:
        run(clearday, "run", ROOT / "examples" / "files", **options)
        listed = json.loads(run(clearday, "extensions", "--json", **options))
        total = run(clearday, "sql", "select sum(amount) from marts.fct_fees", **options)
    finally:
        EmbeddedServer(home).stop()

    assert {one["kind"] for one in listed["extensions"]} == {"format", "edits", "model", "suite"}
    assert "120,012.50" in total or "120012.50" in total
    assert modification_times(installed) == before


def test_a_missing_extra_names_itself(installed, warehouse):
    warehouse.home.settings_file.write_text('feeds.a = {source = "s3://b/c", connection = "d"}')

    done = subprocess.run(
        [installed / "bin" / "clearday", "doctor"], capture_output=True, text=True
    )

    assert "pip install '.[s3]'" in done.stdout + done.stderr


def test_a_firms_own_airflow_runs_a_three_line_dag(installed, new_warehouse, tmp_path):
    with new_warehouse() as warehouse:
        (tmp_path / "dags").mkdir()
        (tmp_path / "dags" / "clearing.py").write_text(
            FIRMS_DAG.format(home=str(warehouse.home.root))
        )
        make_file(warehouse.home.folder("inbox") / "a.dat", "nscc-03701", {"xref": "A"})
        found = warehouse.parameters
        connection = {"conn_type": "postgres", "login": found["user"], "schema": found["dbname"]}
        environment = {k: v for k, v in os.environ.items() if not k.startswith("AIRFLOW")} | {
            "AIRFLOW_HOME": str(tmp_path),
            "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
            "AIRFLOW_CONN_WAREHOUSE": json.dumps(
                connection | {"host": found["host"], "port": found["port"]}
            ),
        }
        airflow = installed / "bin" / "airflow"
        run(airflow, "db", "migrate", env=environment)
        settings = (tmp_path / "airflow.cfg").read_text()

        run(airflow, "dags", "test", "clearing", env=environment)

        assert rows(warehouse, "select xref from marts.fct_correspondent_trades") == [{"xref": "A"}]
        assert "clearday" in run(airflow, "providers", "list", "-o", "plain", env=environment)
        assert (tmp_path / "airflow.cfg").read_text() == settings
        assert not rows(warehouse, "select from pg_namespace where nspname = 'clearday_airflow'")
