"""What the steps that work from the ledger have in common."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from clearday.core import progress
from clearday.core.errors import BusyError, CleardayError, describe
from clearday.core.text import counted
from clearday.ledger import loads, receipts
from clearday.ledger.loads import Load
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.database import LockName

T = TypeVar("T")


class FilesFailedError(CleardayError):
    """A step could not finish some files. It finished the others, and these are tried again."""


def until_done(
    warehouse: Warehouse,
    step: LockName,
    work: Callable[[Connection], T],
    has_work: Callable[[Connection], bool],
    *,
    wait: bool,
) -> list[T]:
    """Does a step's work under its lock. Without `wait`, raises BusyError if another run has it.

    Whoever lets go of the lock looks for work once more, so a run that gave way strands nothing.
    """
    results: list[T] = []
    while True:
        try:
            with warehouse.lock(step, wait=wait and not results) as connection:
                results.append(work(connection))
        except BusyError:
            if not results:
                raise
            return results
        with warehouse.connect() as connection:
            if not has_work(connection):
                return results


def one_by_one_if_need_be(
    items: Sequence[T],
    attempt: Callable[[Sequence[T]], None],
    give_up: Callable[[Sequence[T], Exception], None],
    may_be_one: Callable[[Exception], bool],
) -> None:
    """Tries them all together, then by halves for as long as the error may be one item's."""
    try:
        attempt(items)
    except Exception as error:
        if len(items) == 1 or not may_be_one(error):
            give_up(items, error)
            return
    else:
        return
    middle = len(items) // 2
    for half in (items[:middle], items[middle:]):
        one_by_one_if_need_be(half, attempt, give_up, may_be_one)


class Failures:
    """The files that a step gave up on."""

    def __init__(self) -> None:
        self._first: tuple[str, Exception] | None = None
        self._count = 0

    def note(self, connection: Connection, failed: Sequence[Load], error: Exception) -> None:
        if connection.closed:  # the database is at fault, and the next run goes on from here
            raise error
        loads.fail(connection, [load.load_id for load in failed], describe(error))
        for receipt in receipts.get(connection, [load.file_id for load in failed]).values():
            self.add(receipt.file_name, error)

    def add(self, file_name: str, error: Exception) -> None:
        """Of a failure that the ledger has."""
        progress.log(f"Could not finish {file_name}: {describe(error)}")
        self._first = self._first or (file_name, error)
        self._count += 1

    def raise_if_any(self) -> None:
        if self._first:
            name, error = self._first
            others = f" and {counted(self._count - 1, 'other file')}" if self._count > 1 else ""
            raise FilesFailedError(f"Could not finish {name}{others}: {describe(error)}") from error
