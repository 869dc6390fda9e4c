"""Which tests `make check` leaves out, and which the workers of `make test` take first."""

import pytest

SLOWEST_FIRST = (
    *("tests/dashboards/test_superset.py", "tests/deployment/", "tests/desk/test_in_airflow.py"),
    *("tests/marts/test_unit_tests.py", "tests/soak/", "tests/marts/", "tests/pipeline/"),
    *("tests/extensions/", "tests/cli/", "tests/test_releases.py"),
)
"""So that no worker is left with a long file when the others have ended."""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "new_warehouse" in item.fixturenames:
            item.add_marker("database")
    items.sort(key=_place)


def _place(item):
    places = (n for n, start in enumerate(SLOWEST_FIRST) if item.nodeid.startswith(start))
    return next(places, len(SLOWEST_FIRST))
