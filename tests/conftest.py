"""One real PostgreSQL for each of pytest's workers, and a new database and home for each test."""

import gc
import itertools
import os
from contextlib import ExitStack, contextmanager
from functools import cache

import pytest
from dbt_common.tests import enable_test_caching
from hypothesis import settings
from psycopg.conninfo import make_conninfo

from clearday.core.home import Home
from clearday.pipeline.build import build
from clearday.settings import Settings
from clearday.warehouse import Warehouse, open_warehouse
from clearday.warehouse.dbt.running import OwnProject
from clearday.warehouse.embedded import EmbeddedServer
from tests.support.homes import spare_parsing

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

os.environ.pop("CLEARDAY_DATABASE_URL", None)
os.environ.pop("CLEARDAY_READER_URL", None)
os.environ["AIRFLOW__DAG_PROCESSOR__MIN_FILE_PROCESS_INTERVAL"] = "120"  # no test edits a DAG
gc.set_threshold(200_000, 20, 20)  # as the command does: searching for garbage took a tenth
enable_test_caching()  # dbt's own switch: a macro is parsed once, and not for each firm's project
pytest_plugins = ["tests.support.commands", "tests.support.order", "tests.support.demo"]


@pytest.fixture(scope="session")
def new_warehouse(tmp_path_factory):
    """A context manager that gives an empty warehouse, for fixtures of any scope."""
    server_home = Home(tmp_path_factory.mktemp("server"))
    template = open_warehouse(server_home)
    numbers = itertools.count()
    with template.connect() as connection:  # so that no item ages by the day on which tests run
        connection.execute("insert into ledger.list_start values ('2026-12-01')")

    @cache
    def parsed_project():
        OwnProject(template).parse()
        return server_home

    @contextmanager
    def copy_of(original, home=None):
        name = f"test_{next(numbers):05}"
        with template.connect(dbname="postgres") as connection:
            connection.execute(f"create database {name} template {original}")
            try:
                home = home or Home(tmp_path_factory.mktemp("home"))
                spare_parsing(parsed_project(), home)
                yield Warehouse(home, {**template.parameters, "dbname": name})
            finally:
                connection.execute(f"drop database {name} with (force)")

    @cache
    def with_empty_marts():
        built = kept.enter_context(copy_of("clearday"))
        build(built, Settings())
        return built.parameters["dbname"]

    def new(home=None, with_marts=False):
        return copy_of(with_empty_marts() if with_marts else "clearday", home)

    with template.connect(dbname="postgres") as connection:
        connection.execute("alter system set fsync = off")
        connection.execute("select pg_reload_conf()")
    with ExitStack() as kept:
        yield new
    EmbeddedServer(server_home).stop()


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keeps every test out of the developer's own home."""
    root = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("CLEARDAY_HOME", str(root))
    yield Home(root)
    EmbeddedServer(Home(root)).stop()


@pytest.fixture
def parsed_home(new_warehouse, home):
    """For a test that starts a server of its own: the home is spared dbt's first parse."""
    with new_warehouse(home):
        return home


@pytest.fixture
def warehouse(new_warehouse, home, monkeypatch, request):
    """An empty warehouse, which commands started by the test use too."""
    with new_warehouse(home, bool(request.node.get_closest_marker("with_marts"))) as made:
        monkeypatch.setenv("CLEARDAY_DATABASE_URL", make_conninfo("", **made.parameters))
        yield made
