"""Simulated days with their marts, built once for all the tests that look at them."""

import itertools
import shutil
from contextlib import contextmanager
from datetime import date

import pytest
from psycopg.conninfo import make_conninfo

from clearday.core.home import Home
from clearday.simulation import simulate
from clearday.warehouse import Warehouse
from tests.support.homes import spare_parsing
from tests.support.pipeline import run

LAST_DAY = date(2026, 12, 18)


@pytest.fixture(scope="session")
def copy_of_demo(new_warehouse, tmp_path_factory):
    """A context manager. The original stays unused, as PostgreSQL copies only an idle database."""
    folder = tmp_path_factory.mktemp("simulated")
    simulate(folder, days=5, records=300, seed=1, last_day=LAST_DAY)
    numbers = itertools.count()

    @contextmanager
    def copy(home):
        name = f"demo_{next(numbers):05}"
        with original.connect(dbname="postgres") as connection:
            connection.execute(f"create database {name} template {original.parameters['dbname']}")
            shutil.copytree(original.home.root / "archive", home.root / "archive")
            spare_parsing(original.home, home)
            try:
                yield Warehouse(home, {**original.parameters, "dbname": name})
            finally:
                connection.execute(f"drop database {name} with (force)")

    with new_warehouse() as original:
        run(original, folder)
        yield copy


@pytest.fixture(scope="session")
def demo_warehouse(copy_of_demo, tmp_path_factory):
    """Shared: a test must leave its data as it is."""
    with copy_of_demo(Home(tmp_path_factory.mktemp("home"))) as warehouse:
        yield warehouse


@pytest.fixture
def demo(demo_warehouse, monkeypatch):
    """The shared warehouse, which commands started by the test use too."""
    return _used_by_commands(demo_warehouse, monkeypatch)


@pytest.fixture
def own_demo(copy_of_demo, home, monkeypatch):
    """As `demo`, but the test may change it."""
    with copy_of_demo(home) as warehouse:
        yield _used_by_commands(warehouse, monkeypatch)


def _used_by_commands(warehouse, monkeypatch):
    monkeypatch.setenv("CLEARDAY_HOME", str(warehouse.home.root))
    monkeypatch.setenv("CLEARDAY_DATABASE_URL", make_conninfo("", **warehouse.parameters))
    return warehouse
