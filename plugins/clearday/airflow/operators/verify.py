from typing import Any

from airflow.sdk import Context
from airflow.sdk.exceptions import AirflowFailException

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class VerifyOperator(StepOperator):
    """Checks a portion of the originals, staging, logs and marts, going on from its last run.

    A fault fails the task, and the pipeline's next run raises an alert.

    :param seconds: for each part, after which no further check is begun.
    """

    def __init__(self, *, seconds: float = 300, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.seconds = seconds

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        from clearday.airflow.hooks.pgp import pgp_key_source
        from clearday.pipeline.verify import verify

        parts = verify(warehouse, seconds=self.seconds, pgp_keys=pgp_key_source)
        for part in parts:
            self.log.info("Made %d of %d checks of the %s", part.checked, part.total, part.part)
            for cause in part.passed_over[:20]:
                self.log.warning("Not checked: %s", cause)
        if faults := [fault for part in parts for fault in part.faults]:
            raise AirflowFailException("\n".join(faults[:20]))
        return sum(part.checked for part in parts)
