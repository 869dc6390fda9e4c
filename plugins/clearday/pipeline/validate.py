"""The third step: the edits run on the staged loads, a format at a time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial

from clearday.core import progress
from clearday.core.errors import UsageError, describe
from clearday.core.text import counted
from clearday.ledger import loads, publishing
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

    with validator(warehouse, settings, LIVE) as edits:
        for same_edition in by_edition(staged):
            one_by_one_if_need_be(
                same_edition, attempt, give_up, lambda error: not isinstance(error, UsageError)
            )
    return len(staged)


def by_edition(staged: Iterable[Load]) -> Iterable[list[Load]]:
    groups = defaultdict(list)
    for load in staged:
        groups[load.format, load.edition].append(load)
    return groups.values()
