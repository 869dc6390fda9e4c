"""docker-compose.yml without Docker: its services' own commands and environment, as processes."""

import asyncio
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import psutil
import pytest
import rattler

from clearday.airflow.environment import login_password
from clearday.core.ports import free_port
from clearday.ledger.claims import BATCH_FILES
from clearday.warehouse import open_warehouse
from clearday.warehouse.embedded import EmbeddedServer
from tests.support.pipeline import execute, rows, stage
from tests.support.processes import STALLED, eventually, kill_tree, stalling_loads
from tests.support.samples import DAYS, assert_marts_are_as_expected

pytestmark = pytest.mark.services

ROOT = Path(__file__).parents[2]
TASKS = "select * from clearday_airflow.task_instance where dag_id = 'clearday'"
COPIED = "gsd_137_9501_20261214.dat"
PASSWORDS = {"DATABASE_PASSWORD": "d4tabase", "REDIS_PASSWORD": "r3dis"}


@pytest.fixture(scope="module")
def compose_config(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("compose")

    async def install():
        virtual = rattler.VirtualPackage.detect()
        records = await rattler.solve(["conda-forge"], ["docker-compose"], virtual_packages=virtual)
        await rattler.install(records, prefix, show_progress=False)

    asyncio.run(install())
    command = [next(prefix.rglob("bin/docker-compose")), "config", "--format", "json"]

    def config(variables, folder=None):
        """Of a copy, so that the developer's own .env and clearday.env play no part."""
        folder = folder or tmp_path_factory.mktemp("checkout")
        shutil.copy(ROOT / "docker-compose.yml", folder)
        return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)

    return config


def test_it_has_no_default_password_and_publishes_only_on_loopback(compose_config):
    assert "_PASSWORD in .env" in compose_config({}).stderr

    services = json.loads(compose_config(PASSWORDS).stdout)["services"].values()

    assert all("healthcheck" in service for service in services)
    assert {port["host_ip"] for one in services for port in one.get("ports", [])} == {"127.0.0.1"}


def test_no_containers_log_grows_without_end(compose_config):
    for service in json.loads(compose_config(PASSWORDS).stdout)["services"].values():
        assert service["logging"]["options"].keys() == {"max-size", "max-file"}


def test_the_firms_folder_and_variables_reach_every_service_of_ours(compose_config, tmp_path):
    def ours(done):
        return {k: v for k, v in json.loads(done.stdout)["services"].items() if "build" in v}

    (tmp_path / ".env").write_text(
        "HOME_FOLDER=./home\nHOME_UID=1234\nAIRFLOW_URL=https://a.example"
    )
    (tmp_path / "clearday.env").write_text("CLEARDAY_POLL_SECONDS=30")

    services = ours(compose_config(PASSWORDS, tmp_path))

    assert services["dashboards"]["command"][-2:] == ["--desk", "https://a.example/desk/"]
    for service in services.values():
        [home] = service["volumes"]
        assert (home["source"], home["target"]) == (str(tmp_path / "home"), "/clearday")
        assert service["build"]["args"] == {"HOME_UID": "1234"}
        assert service["environment"]["CLEARDAY_POLL_SECONDS"] == "30"
        assert service["environment"]["AIRFLOW__API__BASE_URL"] == "https://a.example"
    for service in ours(compose_config(PASSWORDS)).values():  # where release 0.1 has its archive
        assert [(one["type"], one["source"]) for one in service["volumes"]] == [("volume", "home")]


def on_loopback(config, ports):
    text = re.sub(r"(?<=[@/])(postgres|redis|airflow-api)(?=:\d)|0\.0\.0\.0", "127.0.0.1", config)
    text = re.sub(r'(?<=[:"])(5432|6379|8080)\b', lambda port: str(ports[port[0]]), text)
    return json.loads(text.replace("$$", "$"))["services"]


def environment_of(service):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return os.environ | service["environment"] | {"PATH": path}


@contextmanager
def running(service, folder, *extra):
    entrypoint = ["clearday"] if "build" in service else []
    command, environment = [*entrypoint, *service["command"], *extra], environment_of(service)
    with (
        (folder / "services.log").open("a") as log,
        subprocess.Popen(command, env=environment, cwd=folder, stdout=log, stderr=log) as process,
    ):
        try:
            yield process
        finally:
            if process.poll() is None:
                kill_tree(process.pid)


def is_healthy(service, hostname=""):
    form, *command = service["healthcheck"]["test"]
    shell = ["/bin/sh", "-c"] if form == "CMD-SHELL" else []
    environment = environment_of(service) | {"HOSTNAME": hostname}
    return not subprocess.run([*shell, *command], env=environment, capture_output=True).returncode


def assert_the_desk_asks_who_it_is_and_then_opens(api, home):
    """Leaves the client signed in."""
    assert 'name="password"' in api.get("/desk/", follow_redirects=True).text
    login = {"username": "admin", "password": login_password(home)}
    token = api.post("/auth/token", json=login).json()["access_token"]
    api.headers["authorization"] = f"Bearer {token}"
    assert COPIED in api.get("/desk/files", params={"q": COPIED}).text


def assert_housekeeping_removes_only_what_is_old(api, warehouse):
    results = "clearday_airflow.celery_taskmeta"
    old, *recent = [one["id"] for one in rows(warehouse, f"select id from {results}")]
    execute(warehouse, f"update {results} set date_done = '2000-01-01' where id = %s", old)
    [recent_log] = warehouse.home.folder("airflow").glob("logs/dag_id=clearday/run_id=*")
    old_log = shutil.copytree(recent_log, recent_log.with_name("run_id=old"))
    os.utime(old_log, (0, 0))

    runs = "/api/v2/dags/clearday_housekeeping/dagRuns"
    api.post(runs, json={"logical_date": None}).raise_for_status()

    assert eventually(lambda: ended(warehouse, "clearday_housekeeping", "manual")) == {"success"}
    left = {one["id"] for one in rows(warehouse, f"select id from {results}")}
    assert left & {old, *recent} == set(recent) != set()
    assert (old_log.exists(), recent_log.exists()) == (False, True)


def ended(warehouse, dag_id, run_type="scheduled"):
    query = "select * from clearday_airflow.dag_run where dag_id = %s and run_type = %s"
    return {run["state"] for run in rows(warehouse, query, dag_id, run_type) if run["end_date"]}


def process_at(port):
    [pid] = [one.pid for one in psutil.net_connections() if one.laddr.port == port]
    return psutil.Process(pid)


def worker_of(process, workers):
    ancestors = {parent.pid for parent in process.parents()}
    [worker] = [name for name, worker in workers.items() if worker.pid in ancestors]
    return worker


@pytest.mark.usefixtures("parsed_home")
def test_two_celery_workers_share_a_load_and_killing_one_changes_no_result(
    compose_config, home, tmp_path, monkeypatch
):
    ports = {"5432": EmbeddedServer(home).open_tcp_port(), "6379": free_port(), "8080": free_port()}
    services = on_loopback(compose_config(PASSWORDS).stdout, ports)
    for service in services.values():
        service["environment"]["AIRFLOW__SCHEDULER__TASK_INSTANCE_HEARTBEAT_TIMEOUT"] = "20"
        service["environment"]["AIRFLOW__CELERY__WORKER_CONCURRENCY"] = "1"
    monkeypatch.setenv("CLEARDAY_POLL_SECONDS", "86400")
    warehouse = open_warehouse(home)
    with warehouse.connect() as connection:
        connection.execute(f"alter role clearday password '{PASSWORDS['DATABASE_PASSWORD']}'")
    stage(warehouse, DAYS / "first")
    for file in (DAYS / "late").iterdir():
        (home.folder("inbox") / file.name).write_bytes(file.read_bytes())
    # These make a second batch, which has a 137 to stall at as the first has.
    for number in range(BATCH_FILES):
        shutil.copyfile(DAYS / "first" / COPIED, home.folder("inbox") / f"copy_{number}.dat")

    with ExitStack() as stack:
        with stalling_loads(warehouse):
            stack.enter_context(running(services["redis"], tmp_path, "--bind", "127.0.0.1"))
            stack.enter_context(running(services["airflow-api"], tmp_path))
            eventually(lambda: is_healthy(services["airflow-api"]))
            worker = services["airflow-worker"]
            workers = {
                name: stack.enter_context(
                    running(worker, tmp_path, "-H", name, "--pid", tmp_path / name)
                )
                for name in ("one", "two")
            }
            for name in ("dag-processor", "scheduler", "triggerer"):
                stack.enter_context(running(services[f"airflow-{name}"], tmp_path))

            eventually(lambda: len(rows(warehouse, STALLED)) == 2)
            loaders = [process_at(one["client_port"]) for one in rows(warehouse, STALLED)]
            assert {worker_of(loader, workers) for loader in loaders} == set(workers)
            [step] = rows(warehouse, f"{TASKS} and task_id = 'load'")
            dead = worker_of(psutil.Process(step["pid"]), workers)
            kill_tree(workers.pop(dead).pid)

        assert not is_healthy(worker, dead)
        assert eventually(lambda: ended(warehouse, "clearday")) == {"success"}
        assert_marts_are_as_expected(warehouse, leaving_out="copy_")
        copies = "select status, count(*) from marts.fct_files where file_name ~ 'copy_' group by 1"
        assert rows(warehouse, copies) == [{"status": "duplicate", "count": BATCH_FILES}]
        tries = rows(warehouse, f"{TASKS} and state = 'success'")
        assert {("load", 2), ("load_share", 1), ("validate_share", 1)} <= {
            (task["task_id"], task["try_number"]) for task in tries
        }
        [alive] = workers
        assert [k for k, one in services.items() if not is_healthy(one, alive)] == ["dashboards"]

        address = worker["environment"]["AIRFLOW__API__BASE_URL"]
        with httpx.Client(base_url=address, trust_env=False, timeout=120) as api:
            assert_the_desk_asks_who_it_is_and_then_opens(api, home)
            assert_housekeeping_removes_only_what_is_old(api, warehouse)
