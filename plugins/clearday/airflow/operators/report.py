from airflow.sdk import Context

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class ReportOperator(StepOperator):
    """Refreshes the home's Data Docs and daily page. Gives the page's path once there are marts."""

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> str | None:
        from clearday.pipeline.data_docs import refresh_data_docs
        from clearday.pipeline.report import refresh_report

        path = refresh_report(warehouse)
        refresh_data_docs(warehouse)
        return str(path) if path else None
