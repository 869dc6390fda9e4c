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

import psutil
import pytest
import rattler

from clearday.core.ports import free_port
from clearday.ledger.claims import BATCH_FILES
from clearday.warehouse import open_warehouse
from clearday.warehouse.embedded import EmbeddedServer
from tests.support.pipeline import rows, stage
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
    command = [next(prefix.rglob("bin/docker-compose")), "--env-file", os.devnull, "config"]
    return lambda variables: subprocess.run(
        [*command, "--format", "json"], cwd=ROOT, env=variables, capture_output=True, text=True
    )


def test_it_has_no_default_password_and_publishes_only_on_loopback(compose_config):
    assert "_PASSWORD in .env" in compose_config({}).stderr

    services = json.loads(compose_config(PASSWORDS).stdout)["services"].values()

    assert all("healthcheck" in service for service in services)
    assert {port["host_ip"] for one in services for port in one.get("ports", [])} == {"127.0.0.1"}


def on_loopback(config, ports):
    text = re.sub(r"(?<=[@/])(postgres|redis|airflow-api)(?=:\d)|0\.0\.0\.0", "127.0.0.1", config)
    text = re.sub(r'(?<=[:"])(5432|6379|8080)\b', lambda port: str(ports[port[0]]), text)
    return json.loads(text)["services"]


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


def is_healthy(service):
    _, *command = service["healthcheck"]["test"]
    return not subprocess.run(command, env=environment_of(service), capture_output=True).returncode


def process_at(port):
    [pid] = [one.pid for one in psutil.net_connections() if one.laddr.port == port]
    return psutil.Process(pid)


def worker_of(process, workers):
    ancestors = {parent.pid for parent in process.parents()}
    [worker] = [worker for worker in workers if worker.pid in ancestors]
    return worker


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
            workers = [
                stack.enter_context(running(services["airflow-worker"], tmp_path, *own))
                for own in (["-H", name, "--pid", tmp_path / name] for name in ("one", "two"))
            ]
            for name in ("dag-processor", "scheduler", "triggerer"):
                stack.enter_context(running(services[f"airflow-{name}"], tmp_path))

            eventually(lambda: len(rows(warehouse, STALLED)) == 2)
            loaders = [process_at(one["client_port"]) for one in rows(warehouse, STALLED)]
            assert {worker_of(loader, workers) for loader in loaders} == set(workers)
            [step] = rows(warehouse, f"{TASKS} and task_id = 'load'")
            kill_tree(worker_of(psutil.Process(step["pid"]), workers).pid)

        ended = (
            "select state from clearday_airflow.dag_run "
            "where dag_id = 'clearday' and state in ('success', 'failed')"
        )
        assert eventually(lambda: rows(warehouse, ended)) == [{"state": "success"}]
        assert_marts_are_as_expected(warehouse, leaving_out="copy_")
        copies = "select status, count(*) from marts.fct_files where file_name ~ 'copy_' group by 1"
        assert rows(warehouse, copies) == [{"status": "duplicate", "count": BATCH_FILES}]
        tries = rows(warehouse, f"{TASKS} and state = 'success'")
        assert {("load", 2), ("load_share", 1), ("validate_share", 1)} <= {
            (task["task_id"], task["try_number"]) for task in tries
        }
        assert [name for name, one in services.items() if not is_healthy(one)] == ["dashboards"]
