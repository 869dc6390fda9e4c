"""Tells a table's rows of data from its totals, comments and headings, and from another table."""

import re
from collections.abc import Collection, Sequence
from enum import Enum

from clearday.core.text import bare
from clearday.tables.merges import MergedRow
from clearday.tables.problems import TableError
from clearday.tables.sheets import Cell
from clearday.tables.table import Table, is_blank, is_figure, texts_in

NOT_DATA = re.compile(r"(?i)(grand |sub-?)?totals?:?|# .*")
TOTAL = re.compile(r"(?i)\b(sub)?totals?\b")
ENOUGH_LABELS = 3
SECURITIES = ("cusip", "option_symbol")
_NO_HEADING = re.compile(r"(?i)#[A-Z/0]+[!?]|#?n/a|null|nan|tb[ad]|-+")
"""What stands in a row of data for a figure that is missing, or was never computed."""
_CAPTION = re.compile(r"[^\d\t]+|[^\d\t]+[ :][^\d\t]*\t\W*\d[^\t]*|(\([^\t]*\)(\t|$))+")
"""Of a row's cells between tabs: `Equities`; `Record count` and a figure; `(par)`, `(USD)`."""


class Kind(Enum):
    DATA = "data"
    BLANK = "empty"
    ASIDE = "a comment, a total or a heading"
    OTHER = "part of another table"


class RowSorter:
    """Takes the rows in order. A row of data that follows another may be passed over."""

    def __init__(self, table: Table, labels: Collection[str]) -> None:
        """`labels` are the fields that are not numbers."""
        self._table = table
        self.labels = [at for name, at in table.columns.items() if name in labels]
        self.securities = [at for name, at in table.columns.items() if name in SECURITIES]
        self.latest = Kind.BLANK
        self._figures: set[int] = set()
        """The known columns in which the first row of data has a number or a date."""
        self._other_width = 0
        """How many headings another table has, while its rows last."""

    def kind_of(self, number: int, cells: Sequence[Cell]) -> Kind:
        self.latest = self._kind(number, cells)
        if self.latest is Kind.DATA and not self._figures:
            self._figures = self._figures_in(cells)
        return self.latest

    def _kind(self, number: int, cells: Sequence[Cell]) -> Kind:
        texts = texts_in(cells.seen if isinstance(cells, MergedRow) else cells)
        filled = {at: text for at, text in enumerate(texts) if text}
        known = self._table.columns.values()
        if not filled:
            return Kind.BLANK
        if texts_in(cells) in self._table.heading_rows:
            self._other_width = 0
            return Kind.ASIDE
        if self._other_width:
            # What passed for headings may have been the title of a section of this table.
            is_unlike = len(self._figures ^ self._figures_in(cells)) > len(known) / 4
            if len(filled) <= self._other_width + is_unlike:  # one column may have no heading
                return Kind.OTHER
            self._other_width = 0
        if isinstance(cells, MergedRow) and all(
            is_blank(cell) for at, cell in enumerate(cells.saved) if at in known
        ):
            return Kind.ASIDE  # the second line of a row
        if self._is_total_or_comment(filled) or (self.securities and self._is_summary(filled)):
            return Kind.ASIDE
        if self._is_caption(filled):
            return Kind.ASIDE
        if any(map(is_figure, cells)) or self._lacks_figures(filled):
            return Kind.DATA
        shared = {bare(self._table.headings[at]) for at in known} & set(map(bare, texts))
        if len(shared) > len(known) * 3 / 4:
            raise TableError(
                f"{self._table.name}, row {number:,}: it has the headings again, in another order "
                "or with a change. Make one table of the two."
            )
        is_wordy = self.securities and not re.search(r"\d{3}", " ".join(texts))
        if self.latest is Kind.DATA or not self._figures:
            return Kind.DATA
        if len(filled) == 1:
            return Kind.ASIDE if len(self._figures) > 1 else Kind.DATA  # a title
        if is_wordy or self._figures & filled.keys():
            self._other_width = len(filled)
            return Kind.OTHER
        return Kind.DATA

    def _figures_in(self, cells: Sequence[Cell]) -> set[int]:
        known = self._table.columns.values()
        return {at for at in known if at < len(cells) and is_figure(cells[at])}

    def _lacks_figures(self, filled: dict[int, str]) -> bool:
        return any(_NO_HEADING.fullmatch(filled.get(at, "")) for at in self._figures)

    def _is_caption(self, filled: dict[int, str]) -> bool:
        """Above securities or apart from them, and with none of its own."""
        if self.latest is Kind.DATA or not self.securities or filled.keys() & self.securities:
            return False
        return bool(_CAPTION.fullmatch("\t".join(filled.values())[:200]))

    def _is_total_or_comment(self, filled: dict[int, str]) -> bool:
        # A reference may be any text, but then its row has a security too, or some other label.
        first = next(iter(filled.values()))
        if NOT_DATA.fullmatch(first):
            return all(filled.get(at, first) == first for at in self.securities or self.labels)
        is_alone = all(filled.get(at, first) == first for at in self.labels)
        return is_alone and len(self.labels) > 1 and bool(TOTAL.search(first))

    def _is_summary(self, filled: dict[int, str]) -> bool:
        """Among securities: totals under any label or none, a ruled line, or a footer."""
        labelled = [filled[at] for at in self.labels if at in filled]
        if not labelled or not any(map(bare, filled.values())):
            return True
        if len(filled) == 1 and " " in labelled[0]:
            return True
        return len(labelled) < ENOUGH_LABELS and any(map(TOTAL.search, labelled))
