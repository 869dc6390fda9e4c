"""Gives dbt locks for threads, which is all that it runs.

Its own are named semaphores. A task's process ends without freeing them, and Python then reports
each as leaked, which Airflow logs as an error.
"""

import multiprocessing.dummy


def use_thread_locks() -> None:
    """Call it before dbt's manifest is imported, which is when that takes its kind of lock."""
    from dbt import mp_context

    mp_context._MP_CONTEXT = multiprocessing.dummy  # type: ignore[assignment]
