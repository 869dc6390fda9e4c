"""Waiting for other processes, and catching one in the middle of a load."""

import time
from contextlib import contextmanager, suppress

import psutil

from tests.support.pipeline import rows

STALLED = """
    select * from pg_stat_activity
    where wait_event = 'relation' and query ~ '^copy' and datname = current_database()
"""
# For a test that needs Airflow up, but no poll: each run starts nine processes.
WITHOUT_SCHEDULES = {"AIRFLOW__SCHEDULER__USE_JOB_SCHEDULE": "false"}


def eventually(condition, seconds=300):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.2)
    return result


def kill_tree(pid):
    parent = psutil.Process(pid)
    for process in [parent, *parent.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            process.kill()


@contextmanager
def stalling_loads(warehouse):
    """A 137's load stops after some of its record types. Gives a function that waits for that."""
    with warehouse.connect() as connection, connection.transaction():
        connection.execute("lock staging.gsd_137__07")
        yield lambda: eventually(lambda: rows(warehouse, STALLED))[0]
