"""The third step: the edits run on the staged loads, a format at a time."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.text import counted
from clearday.ledger import loads
from clearday.ledger.loads import Load
from clearday.pipeline.steps import Failures, one_by_one_if_need_be, until_done
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import LIVE


def validate_pending(warehouse: Warehouse, settings: Settings, *, wait: bool = True) -> int:
    """Validates every load that waits for it, and gives their number."""
    failures = Failures()
    work = partial(_validate_all, warehouse, settings, failures)
    counts = until_done(warehouse, "validate", work, _has_staged, wait=wait)
    failures.raise_if_any()
    return sum(counts)


def _has_staged(connection: Connection) -> bool:
    return bool(loads.in_state(connection, "staged"))


def _validate_all(
    warehouse: Warehouse, settings: Settings, failures: Failures, connection: Connection
) -> int:
    if not (staged := loads.in_state(connection, "staged")):
        return 0
    records = sum(load.records_read for load in staged)
    progress.report(f"Applying the edits to {counted(records, 'record')}")

    # Slow to import, and most polls bring nothing.
    from clearday.ledger.repeats import record_repeats
    from clearday.quality.validation import validator

    def attempt(together: Sequence[Load]) -> None:
        with connection.transaction():
            rejected = validate(connection, together)
            for load in together:
                record_repeats(connection, load)
            loads.validate(connection, rejected)

    by_format = defaultdict(list)
    for load in staged:
        by_format[load.format].append(load)
    with validator(warehouse, settings, LIVE) as validate:
        for same_format in by_format.values():
            one_by_one_if_need_be(
                same_format,
                attempt,
                partial(failures.note, connection),
                may_be_one=lambda error: not isinstance(error, UsageError),
            )
    return len(staged)
