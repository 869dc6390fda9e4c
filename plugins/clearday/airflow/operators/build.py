from typing import Any

from airflow.sdk import Asset, Context
from airflow.sdk.exceptions import AirflowSkipException

from clearday.airflow.operators.base import StepOperator
from clearday.core import resources
from clearday.settings import Settings
from clearday.warehouse import Warehouse


def mart_asset(mart: str) -> Asset:
    """The asset that a build updates, for a DAG's `schedule`. The mart may be a firm's own."""
    if not resources.is_mart(mart):
        ours = ", ".join(resources.mart_names())
        raise ValueError(f"No mart {mart!r}. Choose from {ours}, or your fct_ and dim_ models.")
    return Asset(name=f"clearday.{mart}", uri=f"clearday://marts/{mart}", group="clearday")


class BuildOperator(StepOperator):
    """Publishes the files and builds the marts with dbt. Updates the assets of those that change.

    :param rebuild: build every mart from all loaded files. Else the DAG's parameter of that name.
    """

    def __init__(self, *, rebuild: bool = False, **kwargs: Any) -> None:
        kwargs.setdefault("outlets", [mart_asset(mart) for mart in resources.mart_names()])
        super().__init__(**kwargs)
        self.rebuild = rebuild

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> list[str]:
        from clearday.pipeline.build import build

        full = self.rebuild or bool(context["params"].get("rebuild"))
        wait = full or self._waits(context)
        if not (changed := build(warehouse, settings, full=full, wait=wait)):
            raise AirflowSkipException("The marts are up to date.")
        # Airflow updates the outlets that a task has when it ends. This run has its own copy of it.
        unchanged = {mart_asset(mart).uri for mart in resources.mart_names() if mart not in changed}
        self.outlets = [one for one in self.outlets if getattr(one, "uri", None) not in unchanged]
        return changed
