from airflow.sdk import Context

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class ValidateOperator(StepOperator):
    """Applies the edits to the loaded files with Great Expectations, and gives their number."""

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        from clearday.pipeline.validate import validate_pending

        return validate_pending(warehouse, settings, wait=self._waits(context))
