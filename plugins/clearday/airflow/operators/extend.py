from typing import Any

from airflow.sdk import AssetAlias, Context

from clearday.airflow.operators.base import StepOperator
from clearday.airflow.operators.build import DEFAULT_PREFIX, mart_asset
from clearday.settings import Settings
from clearday.warehouse import Warehouse

MISTAKES = "mistakes"
"""The XCom key of how many mistakes the step found in the firm's files."""


class ExtendOperator(StepOperator):
    """Builds the firm's own models and runs its suites. Updates the assets of marts that change.

    A model that fails does not fail the task, as Airflow would then update none of the others'
    assets. It raises an alert, and `NotifyOperator` fails the run.

    :param rebuild: also build incremental models from scratch. Else the DAG's parameter.
    :param asset_prefix: as `BuildOperator`'s.
    """

    def __init__(
        self, *, rebuild: bool = False, asset_prefix: str = DEFAULT_PREFIX, **kwargs: Any
    ) -> None:
        # An alias, since which marts a firm has is known only where and when the task runs.
        firm_marts = AssetAlias(f"{asset_prefix}.extensions", group="clearday")
        super().__init__(**kwargs | {"outlets": [*kwargs.get("outlets", ()), firm_marts]})
        self.rebuild = rebuild
        self.asset_prefix = asset_prefix
        self._firm_marts = firm_marts

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> list[str]:
        from clearday.pipeline.extend import extend

        full = self.rebuild or bool(context["params"].get("rebuild"))
        done = extend(warehouse, full=full, wait=full or self._waits(context))
        for problem in done.problems:
            self.log.error("%s", problem)
        if done.problems:
            context["ti"].xcom_push(MISTAKES, len(done.problems))
        for mart in sorted(done.changed):
            context["outlet_events"][self._firm_marts].add(mart_asset(mart, self.asset_prefix))
        return sorted(done.changed)
