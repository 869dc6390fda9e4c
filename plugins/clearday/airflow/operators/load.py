from typing import Any

from airflow.sdk import Context

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class LoadOperator(StepOperator):
    """Parses the collected files into staging, and gives their number.

    :param fails_on_refusal: fail, after loading the others, if it has refused a file. Give the
        tasks after it the trigger rule `all_done`.
    :param max_side_readers: how many more processes may read a backfill, on the task's own machine.
        A file that one of them refuses does not fail the task.
    """

    def __init__(
        self, *, fails_on_refusal: bool = False, max_side_readers: int = 0, **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.fails_on_refusal = fails_on_refusal
        self.max_side_readers = max_side_readers

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        from clearday.airflow.hooks.pgp import pgp_key_source
        from clearday.pipeline.load import load_pending
        from clearday.pipeline.loading.side_readers import side_readers

        wait, fails = self._waits(context), self.fails_on_refusal
        with side_readers(warehouse, settings, self.max_side_readers):
            return load_pending(
                warehouse, settings, pgp_key_source, wait=wait, raise_refusals=fails
            )
