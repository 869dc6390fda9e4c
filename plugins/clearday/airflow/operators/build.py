import re
from typing import Any

from airflow.sdk import Asset, Context
from airflow.sdk.exceptions import AirflowSkipException

from clearday.airflow.operators.base import StepOperator
from clearday.core import resources
from clearday.settings import Settings
from clearday.warehouse import Warehouse

DEFAULT_PREFIX = "clearday"


def mart_asset(mart: str, asset_prefix: str = DEFAULT_PREFIX) -> Asset:
    """The asset that a build updates, for a DAG's `schedule`. The mart may be a firm's own."""
    if not re.fullmatch(r"[a-z0-9_-]+", asset_prefix):
        raise ValueError("An asset_prefix has only small letters, digits, _ and -.")
    if not resources.is_mart(mart):
        ours = ", ".join(resources.mart_names())
        raise ValueError(f"No mart {mart!r}. Choose from {ours}, or your fct_ and dim_ models.")
    # Airflow holds two assets to be in conflict if they share either the name or the URI.
    path = mart if asset_prefix == DEFAULT_PREFIX else f"{asset_prefix}/{mart}"
    return Asset(name=f"{asset_prefix}.{mart}", uri=f"clearday://marts/{path}", group="clearday")


class BuildOperator(StepOperator):
    """Publishes the files and builds the marts with dbt. Updates the assets of those that change.

    :param rebuild: build every mart from all loaded files. Else the DAG's parameter of that name.
    :param asset_prefix: tells this warehouse's assets from another's in the same Airflow.
    """

    def __init__(
        self, *, rebuild: bool = False, asset_prefix: str = DEFAULT_PREFIX, **kwargs: Any
    ) -> None:
        assets = [mart_asset(mart, asset_prefix) for mart in resources.mart_names()]
        kwargs.setdefault("outlets", assets)
        super().__init__(**kwargs)
        self.rebuild = rebuild
        self.asset_prefix = asset_prefix

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> list[str]:
        from clearday.pipeline.build import build

        full = self.rebuild or bool(context["params"].get("rebuild"))
        wait = full or self._waits(context)
        if not (changed := build(warehouse, settings, full=full, wait=wait)):
            raise AirflowSkipException("The marts are up to date.")
        # Airflow updates the outlets that a task has when it ends. This run has its own copy of it.
        same = (mart for mart in resources.mart_names() if mart not in changed)
        unchanged = {mart_asset(mart, self.asset_prefix).uri for mart in same}
        self.outlets = [one for one in self.outlets if getattr(one, "uri", None) not in unchanged]
        return changed
