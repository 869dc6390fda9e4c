"""What is wrong with a table, by row and column."""

from collections import defaultdict
from itertools import groupby

from clearday.core.errors import CleardayError

MAX_PROBLEMS = 10_000


class TableError(CleardayError):
    """A table cannot be written; the message has a line for each problem."""


class CellError(ValueError):
    """A cell cannot be read for sure. The message follows the cell's value in a sentence."""


class Problems:
    """Collects problems. One that many rows share takes one line."""

    def __init__(self, table_name: str) -> None:
        self._table_name = table_name
        self._rows: defaultdict[tuple[str, str], list[int]] = defaultdict(list)

    def add(self, row: int, column: str, message: str) -> None:
        self._rows[column, message].append(row)
        if len(self._rows) == MAX_PROBLEMS:
            self.raise_any(f"Stopped at row {row:,}, after {MAX_PROBLEMS:,} problems.")

    def raise_any(self, *last_words: str) -> None:
        if self._rows:
            lines = [
                f"  {_spell_rows(rows)}, column {column}: {message}"
                for (column, message), rows in self._rows.items()
            ]
            first_words = f"{self._table_name} cannot be written as it is:"
            raise TableError("\n".join([first_words, *lines, *last_words]))


def _spell_rows(rows: list[int]) -> str:
    """`row 2`, or `rows 2-5, 9`."""
    runs = (
        [row for _, row in run]
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0])
    )
    spans = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"row{'s' if rows[1:] else ''} {spans}"
