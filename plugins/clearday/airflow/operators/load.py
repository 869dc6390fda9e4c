from typing import Any

from airflow.sdk import Context

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class LoadOperator(StepOperator):
    """Parses the collected files into staging, and gives their number.

    :param fails_on_refusal: fail, after loading the others, if it has refused a file. Give the
        tasks after it the trigger rule `all_done`.
    """

    def __init__(self, *, fails_on_refusal: bool = False, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fails_on_refusal = fails_on_refusal

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        from clearday.airflow.hooks.pgp import pgp_key_source
        from clearday.pipeline.load import load_pending

        wait, fails = self._waits(context), self.fails_on_refusal
        return load_pending(warehouse, settings, pgp_key_source, wait=wait, raise_refusals=fails)
