from airflow.sdk import Context

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class LoadOperator(StepOperator):
    """Parses the collected files into staging, and gives their number."""

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        from clearday.airflow.hooks.pgp import pgp_key_source
        from clearday.pipeline.load import load_pending

        return load_pending(warehouse, settings, pgp_key_source, wait=self._waits(context))
