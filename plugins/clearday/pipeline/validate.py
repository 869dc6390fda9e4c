"""The third step: the edits run on the staged loads, a format at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from clearday.core import progress
from clearday.core.batching import in_batches
from clearday.core.errors import UsageError, describe
from clearday.core.text import counted
from clearday.ledger import claims, loads, publishing
from clearday.ledger.loads import Load
from clearday.pipeline.steps import Failures, one_by_one_if_need_be, until_done
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import LIVE

BATCH_RECORDS = 1_000_000
"""More files of one edition are validated in parts, which workers can share."""


def validate_pending(warehouse: Warehouse, settings: Settings, *, wait: bool = True) -> int:
    """Validates every load that waits for it, and gives their number."""
    failures = Failures()

    def work(connection: Connection) -> int:
        count = _validate_all(warehouse, settings, failures, connection)
        claims.wait_for_validators(connection)
        return count

    counts = until_done(warehouse, "validate", work, _has_staged, wait=wait)
    failures.raise_if_any()
    return sum(counts)


def validate_share(warehouse: Warehouse, settings: Settings, share: int) -> int:
    """Validates batches beside `validate_pending` until none is left."""
    failures = Failures()
    with warehouse.lock("validate", wait=False, share=share) as connection:
        count = _validate_all(warehouse, settings, failures, connection)
    failures.raise_if_any()
    return count


def _has_staged(connection: Connection) -> bool:
    return bool(loads.in_state(connection, "staged"))


def _validate_all(
    warehouse: Warehouse, settings: Settings, failures: Failures, connection: Connection
) -> int:
    if _has_staged(connection):
        publishing.spare_duplicates_the_edits(connection, settings)
    if not (staged := loads.in_state(connection, "staged")):
        return 0
    records = sum(load.records_read for load in staged)
    progress.report(f"Applying the edits to {counted(records, 'record')}")

    # Slow to import, and most polls bring nothing.
    from clearday.ledger.repeats import record_repeats
    from clearday.quality.validation import validator

    def attempt(together: Sequence[Load], firms_failure: str | None = None) -> None:
        with connection.transaction():
            rejected = edits.validate(connection, together, firms_failure=firms_failure)
            record_repeats(connection, together, warehouse.catalogue.get(str(together[0].format)))
            loads.validate(connection, rejected)

    def give_up(together: Sequence[Load], error: Exception) -> None:
        if not connection.closed and edits.can_do_without_firms_edits(together[0]):
            with suppress(Exception):  # then the fault was not theirs
                return attempt(together, describe(error))
        return failures.note(connection, together, error)

    count = 0
    with validator(warehouse, settings, LIVE) as edits:
        for batch in _batches(staged):
            with connection.transaction():
                taken = claims.take_staged(connection, [load.load_id for load in batch])
                if own := [load for load in batch if load.load_id in taken]:
                    one_by_one_if_need_be(
                        own, attempt, give_up, lambda error: not isinstance(error, UsageError)
                    )
            count += len(own)
    return count


def _batches(staged: Iterable[Load]) -> Iterator[list[Load]]:
    for same_edition in by_edition(staged):
        yield from in_batches(same_edition, lambda load: load.records_read, BATCH_RECORDS)


def by_edition(staged: Iterable[Load]) -> Iterable[list[Load]]:
    groups = defaultdict(list)
    for load in staged:
        groups[load.format, load.edition].append(load)
    return groups.values()
