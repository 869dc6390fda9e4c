from airflow.sdk import Context

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class ReportOperator(StepOperator):
    """Refreshes the daily page in the home, and gives its path once there are marts."""

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> str | None:
        from clearday.pipeline.report import refresh_report

        path = refresh_report(warehouse)
        return str(path) if path else None
