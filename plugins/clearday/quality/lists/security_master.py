"""The user's list of securities: a CSV file, a workbook, or one CUSIP a line."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import ClassVar, NamedTuple

from stdnum import cusip, isin

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.quality.edits.declarations import Need
from clearday.quality.lists.supplied_lists import find_list, read_list
from clearday.settings import Settings
from clearday.warehouse import Connection

_HEADINGS = {
    "id": ("cusip", "cusips", "cusip9", "cusipid", "cusipnumber", "cusipno", "isin"),
    "agent": ("transferagent",),
    "adr": ("unsponsoredadr",),
}
_NEEDS: dict[str, Need] = {
    "agent": "security master's transfer agents",
    "adr": "security master's unsponsored ADRs",
}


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


def security_master_of(home: Home, settings: Settings) -> SecurityMaster | None:
    stated = settings.security_master
    return read_list(home, "security_master", stated, _read) if stated else None


@lru_cache(maxsize=1)
def _read(path: Path, _modified_at: int) -> SecurityMaster:
    if not (table := find_list(path, _HEADINGS, _is_surely_an_id)):
        raise UsageError(f"{path} has no column headed CUSIP, and no CUSIP in its first rows.")
    securities = {}
    for row in table.rows():
        if not (key := _as_cusip(row.cells["id"])):
            raise UsageError(
                f"{row.place}: {row.cells['id']!r} is not a CUSIP or an ISIN. "
                "In a spreadsheet, format the column as text before filling it."
            )
        agent = row.cells.get("agent")
        securities[key] = Security(agent.zfill(8) if agent else None, row.is_set("adr"))
    if not securities:
        raise UsageError(f"{path} lists no security.")
    supplies = (need for column, need in _NEEDS.items() if column in table.columns)
    return SecurityMaster(securities, frozenset(["security master", *supplies]))


def _is_surely_an_id(text: str) -> bool:
    return isin.is_valid(text) or (len(text) > 5 and cusip.is_valid(text.zfill(9)))


def _as_cusip(text: str) -> str | None:
    text = re.sub(r"[\s-]", "", text)
    if re.fullmatch("[A-Z0-9*@#]{9}", text):  # in-house ids need have no check digit
        return text
    if isin.is_valid(text):
        return text[2:11]
    lost_its_zeros = text.isdigit() and cusip.is_valid(text.zfill(9))
    return text.zfill(9) if lost_its_zeros else None
