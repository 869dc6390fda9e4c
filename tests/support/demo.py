"""One warehouse of simulated days, with its marts built, for all tests that only look."""

from datetime import date

import pytest
from psycopg.conninfo import make_conninfo

from clearday.simulation import simulate
from tests.support.pipeline import run

LAST_DAY = date(2026, 12, 18)


@pytest.fixture(scope="session")
def demo_warehouse(new_warehouse, tmp_path_factory):
    """Shared: a test must leave its data as it is."""
    folder = tmp_path_factory.mktemp("simulated")
    simulate(folder, days=5, records=300, seed=1, last_day=LAST_DAY)
    with new_warehouse() as warehouse:
        run(warehouse, folder)
        yield warehouse


@pytest.fixture
def demo(demo_warehouse, monkeypatch):
    """The shared warehouse, which commands started by the test use too."""
    monkeypatch.setenv("CLEARDAY_HOME", str(demo_warehouse.home.root))
    monkeypatch.setenv("CLEARDAY_DATABASE_URL", make_conninfo("", **demo_warehouse.parameters))
    return demo_warehouse
