"""Tasks that work beside `load` and `validate`, so that several workers share a backfill.

Nothing waits for them to start, and those two steps do whatever they leave undone.
"""

from typing import Any

from airflow.sdk import Context, conf

from clearday.airflow.operators.base import StepOperator
from clearday.settings import Settings
from clearday.warehouse import Warehouse


class ShareOutOperator(StepOperator):
    """Numbers the shares that the waiting files are worth: none for a single batch."""

    def __init__(self, *, most: int, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.most = most

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> list[int]:
        from clearday.ledger.claims import count_batches

        # Every run keeps a slot, or a backfill would hold up collection and the deadlines.
        spare_slots = conf.getint("core", "parallelism") - self.dag.max_active_runs
        with warehouse.connect() as connection:
            shares = min(count_batches(connection) - 1, spare_slots, self.most)
        return list(range(1, shares + 1))


class _ShareOperator(StepOperator):
    """Skips if another run's share of this number is at work."""

    def __init__(self, *, share: int, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.share = share


class LoadShareOperator(_ShareOperator):
    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        from clearday.airflow.hooks.pgp import pgp_key_source
        from clearday.pipeline.load import load_share

        return load_share(warehouse, settings, self.share, pgp_key_source)


class ValidateShareOperator(_ShareOperator):
    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        from clearday.pipeline.validate import validate_share

        return validate_share(warehouse, settings, self.share)
