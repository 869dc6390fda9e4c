"""What a run by hand does at once while another has the DAG, perhaps for a long build."""

import multiprocessing
import os
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from typing import Any

from clearday.core.errors import CleardayError
from clearday.settings import load_settings
from clearday.warehouse import Warehouse


def collect_and_check_deadlines(warehouse: Warehouse, parameters: Mapping[str, Any]) -> list[int]:
    """In a process of its own: outside a task, Airflow must be imported in another mode."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(_do_both, warehouse, parameters).result()


def _do_both(warehouse: Warehouse, parameters: Mapping[str, Any]) -> list[int]:
    os.environ["_AIRFLOW_PROCESS_CONTEXT"] = "server"
    from clearday.airflow.hooks.routes import resolve_route
    from clearday.airflow.operators.collect import collect
    from clearday.alerts import notify

    file_ids: list[int] = []
    settings = load_settings(warehouse.home)
    with suppress(CleardayError):  # the DAG will meet it too, and tell
        file_ids, _ = collect(warehouse, settings, parameters, wait=False)
    notify(warehouse, settings, resolve_route, None)
    return file_ids
