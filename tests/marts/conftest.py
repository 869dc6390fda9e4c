import pytest


@pytest.fixture
def empty(new_warehouse, home):
    """Its marts are there already, as a first build is slow."""
    with new_warehouse(home, with_marts=True) as warehouse:
        yield warehouse
