"""For tests that use Airflow's connections and hooks, but run no DAG."""

import pytest


@pytest.fixture
def airflow_hooks(home, monkeypatch):
    """Keeps Airflow, when it is first imported, out of the developer's own Airflow home."""
    monkeypatch.setenv("AIRFLOW_HOME", str(home.folder("airflow")))
