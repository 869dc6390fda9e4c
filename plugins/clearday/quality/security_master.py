"""The user's list of securities: a CSV file, a workbook, or one CUSIP a line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import ClassVar, NamedTuple

from stdnum import cusip, isin

from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home
from clearday.quality.declarations import Need, Subject
from clearday.settings import Settings
from clearday.tables.forms import sheets_of
from clearday.tables.sheets import Cell, Sheet
from clearday.warehouse import Connection

_TITLE_ROWS = 20
_ID_HEADINGS = ("cusip", "cusips", "cusip9", "cusipid", "cusipnumber", "cusipno", "isin")
_NEEDS: dict[str, Need] = {
    "transferagent": "security master's transfer agents",
    "unsponsoredadr": "security master's unsponsored ADRs",
}
_YES = {"Y", "YES", "TRUE", "1", "X"}
_NO = {"N", "NO", "FALSE", "0", ""}


class Security(NamedTuple):
    transfer_agent: str | None
    is_unsponsored_adr: bool


@dataclass(frozen=True)
class SecurityMaster:
    TABLE: ClassVar[str] = "pg_temp.security_master"

    securities: dict[str, Security]
    supplies: frozenset[Need]

    def copy_to(self, connection: Connection) -> None:
        connection.execute(f"""
            drop table if exists {self.TABLE};
            create table {self.TABLE} (
                cusip text, transfer_agent text, is_unsponsored_adr boolean,
                is_on_file boolean default true
            )
        """)
        statement = f"copy {self.TABLE} (cusip, transfer_agent, is_unsponsored_adr) from stdin"
        with connection.cursor().copy(statement) as copy:
            for key, security in self.securities.items():
                copy.write_row((key, *security))
        connection.execute(f"analyze {self.TABLE}")


def is_used_by(subjects: Sequence[Subject]) -> bool:
    return any(edit.needs == "security master" for one in subjects for edit in one.edits)


def security_master_of(home: Home, settings: Settings) -> SecurityMaster | None:
    if not settings.security_master:
        return None
    path = home.root / Path(settings.security_master).expanduser()
    try:
        return _read(path, path.stat().st_mtime_ns)
    except OSError as error:
        raise UsageError(f"security_master: {path}: {error.strerror}.") from None
    except CleardayError as error:
        raise UsageError(f"security_master: {error}") from None


@lru_cache(maxsize=1)
def _read(path: Path, _modified_at: int) -> SecurityMaster:
    sheet, first_row, columns = _find_table(path)
    securities = {}
    for number, cells in islice(enumerate(sheet.rows(), start=1), first_row, None):
        row = {name: _text(cells[i]) for name, i in columns.items() if i < len(cells)}
        if not row.get("id"):
            continue
        agent, is_adr = row.get("transferagent"), row.get("unsponsoredadr", "")
        if not (key := _as_cusip(row["id"])):
            raise UsageError(
                f"{path}, row {number}: {row['id']!r} is not a CUSIP or an ISIN. "
                "In a spreadsheet, format the column as text before filling it."
            )
        if is_adr not in _YES | _NO:
            raise UsageError(f"{path}, row {number}: expected Y or N, not {is_adr!r}.")
        securities[key] = Security(agent.zfill(8) if agent else None, is_adr in _YES)
    if not securities:
        raise UsageError(f"{path} lists no security.")
    supplies = (need for heading, need in _NEEDS.items() if heading in columns)
    return SecurityMaster(securities, frozenset(["security master", *supplies]))


def _find_table(path: Path) -> tuple[Sheet, int, dict[str, int]]:
    """The sheet, how many rows come before the securities, and the columns by name."""
    sheets = sheets_of(path)
    for sheet, index, cells in _first_rows(sheets):
        headings = [re.sub("[^a-z0-9]", "", _text(cell).lower()) for cell in cells]
        if heading := next((name for name in _ID_HEADINGS if name in headings), None):
            optional = {name: headings.index(name) for name in _NEEDS if name in headings}
            return sheet, index + 1, {"id": headings.index(heading), **optional}
    for sheet, index, cells in _first_rows(sheets):
        for column, text in enumerate(map(_text, cells)):
            if isin.is_valid(text) or (len(text) > 5 and cusip.is_valid(text.zfill(9))):
                return sheet, index, {"id": column}
    raise UsageError(f"{path} has no column headed CUSIP, and no CUSIP in its first rows.")


def _first_rows(sheets: list[Sheet]) -> Iterator[tuple[Sheet, int, Sequence[Cell]]]:
    for sheet in sheets:
        for index, cells in enumerate(islice(sheet.rows(), _TITLE_ROWS)):
            yield sheet, index, cells


def _text(cell: Cell) -> str:
    return "" if cell is None else str(cell).strip().removeprefix("'").upper()


def _as_cusip(text: str) -> str | None:
    text = re.sub(r"[\s-]", "", text)
    if re.fullmatch("[A-Z0-9*@#]{9}", text):  # in-house ids need have no check digit
        return text
    if isin.is_valid(text):
        return text[2:11]
    lost_its_zeros = text.isdigit() and cusip.is_valid(text.zfill(9))
    return text.zfill(9) if lost_its_zeros else None
