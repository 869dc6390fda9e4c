from collections.abc import Mapping
from contextlib import suppress
from itertools import count, takewhile
from typing import Any

from airflow.sdk import Context, TriggerRule

from clearday.airflow.operators.base import FAILURE, GAVE_WAY, StepOperator
from clearday.airflow.operators.collect import FeedError
from clearday.airflow.operators.extend import MISTAKES, ExtendOperator
from clearday.airflow.operators.report import ReportOperator
from clearday.core.errors import CleardayError, describe
from clearday.settings import Settings
from clearday.warehouse import Warehouse

_KILLED = {"cause": "It ended without saying why. Its process may have died.", "kind": ""}


class StepsFailedError(CleardayError):
    """Airflow judges a run by its last task, so that must fail if any other did."""


class NotifyOperator(StepOperator):
    """Checks the deadlines and sends the alerts, whatever became of the tasks before it."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("trigger_rule", TriggerRule.ALL_DONE)
        # It keeps an alert that it cannot send, so a retry would add nothing.
        super().__init__(**kwargs | {"retries": 0})

    def execute(self, context: Context) -> None:
        from clearday.airflow.hooks.routes import resolve_route
        from clearday.alerts import notify_outage

        try:
            super().execute(context)
        except StepsFailedError:
            raise
        except Exception as error:
            notify_outage(self._home(), resolve_route, describe(error))
            raise

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> None:
        from clearday.airflow.hooks.routes import resolve_route
        from clearday.alerts import notify
        from clearday.pipeline import morning_view
        from clearday.pipeline.report import refresh_report
        from clearday.pipeline.steps import FilesFailedError

        instance, run_id = context["ti"], context["run_id"]
        states = instance.get_task_states(dag_id=self.dag_id, run_ids=[run_id]).get(run_id, {})
        causes: dict[str, str | None] = {}
        failed = []
        for step in sorted(self.get_flat_relative_ids(upstream=True)):
            if indexes := _failed_instances(step, states):
                failed.append(step)
                for index in indexes:
                    failure = instance.xcom_pull(step, key=FAILURE, map_indexes=index) or _KILLED
                    if failure["kind"] not in (FeedError.__name__, FilesFailedError.__name__):
                        causes[step] = failure["cause"]  # those two have alerts of their own
            elif states.get(step) == "skipped" and instance.xcom_pull(task_ids=step, key=GAVE_WAY):
                causes[step] = None
            elif isinstance(self.dag.get_task(step), ExtendOperator):
                failed += [step] * bool(instance.xcom_pull(task_ids=step, key=MISTAKES))
        routes = notify(warehouse, settings, resolve_route, causes)
        failed += [f"the route {route}" for route in routes]
        morning_view.remember(warehouse)
        if any(isinstance(task, ReportOperator) for task in self.get_flat_relatives(upstream=True)):
            with suppress(Exception):  # only to add the alerts; that step tells of its own faults
                refresh_report(warehouse)
        if failed:
            raise StepsFailedError(f"Failed: {', '.join(failed)}.")


def _failed_instances(step: str, states: Mapping[str, str]) -> list[int]:
    """Their map indexes. Airflow names a mapped one `step_0`, and gives any other -1."""
    indexes = [-1] if step in states else takewhile(lambda n: f"{step}_{n}" in states, count())
    return [n for n in indexes if states[step if n < 0 else f"{step}_{n}"] == "failed"]
