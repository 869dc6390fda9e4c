from typing import Any

from airflow.sdk import Context, TriggerRule

from clearday.airflow.operators.base import FAILURE, StepOperator
from clearday.airflow.operators.collect import FeedError
from clearday.core.errors import CleardayError, describe
from clearday.settings import Settings
from clearday.warehouse import Warehouse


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

        failures = self._upstream_failures(context)
        causes = {
            step: failure["cause"]
            for step, failure in failures.items()
            if failure["kind"] != FeedError.__name__  # a dead feed has an alert of its own
        }
        notify(warehouse, settings, resolve_route, causes)
        if failures:
            raise StepsFailedError(f"Failed: {', '.join(failures)}.")

    def _upstream_failures(self, context: Context) -> dict[str, dict[str, str]]:
        instance, run_id = context["ti"], context["run_id"]
        states = instance.get_task_states(dag_id=self.dag_id, run_ids=[run_id]).get(run_id, {})
        killed = {"cause": "It ended without saying why. Its process may have died.", "kind": ""}
        return {
            step: instance.xcom_pull(task_ids=step, key=FAILURE) or killed
            for step in sorted(self.get_flat_relative_ids(upstream=True))
            if states.get(step) == "failed"
        }
