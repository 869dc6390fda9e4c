"""Merged cells, whose value is in each cell that they cover."""

from clearday.tables.sheets import Cell

MOST_COLUMNS = 2**10
"""Those further right are not read."""


class MergedRow(list[Cell]):
    """A title or a total is told by how few cells it has, so the row is kept as it looks too."""

    saved: list[Cell]
    """With nothing in the covered cells."""
    seen: list[Cell]
    """With each value once."""


class Merges:
    """Takes a sheet's rows in order."""

    def __init__(self) -> None:
        self._open: dict[int, tuple[int, int, Cell]] = {}
        """By column: the rows still to cover, the merge's first column, and its value."""

    def covers(self, column: int) -> bool:
        return column in self._open

    def add(self, column: int, width: int, height: int, value: Cell) -> None:
        """A cell of the row that is filled next."""
        columns = range(column, min(column + width, MOST_COLUMNS))
        self._open |= dict.fromkeys(columns, (height, column, value))

    def filled(self, cells: list[Cell]) -> list[Cell]:
        covered = self._open
        self._open = {
            at: (rows - 1, first, value) for at, (rows, first, value) in covered.items() if rows > 1
        }
        if not covered or all(cell in (None, "") for cell in cells):
            return cells
        row = MergedRow(cells + [None] * (max(covered) + 1 - len(cells)))
        row.saved, row.seen = cells, row.copy()
        for at, (_, first, value) in covered.items():
            row[at], row.seen[at] = value, value if at == first else None
        return row
