"""The user's list of the firms that it deals with, and of what each is."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import ClassVar

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.core.text import firm_number
from clearday.quality.edits.declarations import Need
from clearday.quality.lists.supplied_lists import Row, find_list, read_list
from clearday.settings import Settings
from clearday.warehouse import Connection

MAX_FIRMS = 15_000
"""Up to here PostgreSQL hashes the list, with its default memory, instead of searching it."""

_HEADINGS = {
    "id": (
        *("firmnumber", "firmno", "firmid", "clearingnumber", "clearingno", "participantnumber"),
        *("participantno", "participantid", "membernumber", "memberno", "memberid", "number"),
    ),
    "type": ("firmtype", "type"),
    "FUND": ("fund", "isfund"),
    "LENDER": ("thirdpartylender", "isthirdpartylender", "3rdpartylender"),
}
_TYPES = {
    "NSCPRT": ("NSCC",),
    "DTCPRT": ("DTC",),
    "AGTNBR": ("AGENT", "TRANSFER AGENT"),
    "CBRACT": ("CBRS", "CBRS USER"),
    "LOANET": (),
    "OTHER": (),
}
_TYPE_OF = {word: code for code, words in _TYPES.items() for word in (code, *words)}
_FLAGS: dict[str, Need] = {
    "FUND": "firm directory's funds",
    "LENDER": "firm directory's third-party lenders",
}
# A list of transfer agents alone must not reject every trade and loan.
_NEEDED_TYPES: dict[Need, set[str]] = {
    "firm directory's NSCC members": {"NSCPRT"},
    "firm directory's clearing firms": {"NSCPRT", "DTCPRT", "LOANET"},
}
_ANY = "ANY"


@dataclass(frozen=True)
class FirmDirectory:
    TABLE: ClassVar[str] = "pg_temp.firm_directory"

    firms: dict[str, set[str]]
    """The roles of each number, which has no leading zeros: its types, `FUND` and `LENDER`."""
    supplies: frozenset[Need]

    def copy_to(self, connection: Connection) -> None:
        connection.execute(f"""
            drop table if exists {self.TABLE};
            create table {self.TABLE} (firm text, role text)
        """)
        with connection.cursor().copy(f"copy {self.TABLE} from stdin") as copy:
            for firm, roles in self.firms.items():
                for role in (_ANY, *roles):
                    copy.write_row((firm, role))
        connection.execute(f"analyze {self.TABLE}")


def is_listed(number: str, role: str = f"'{_ANY}'") -> str:
    """SQL on SQL. Null for a blank number."""
    listings = f"select firm || ' ' || role from {FirmDirectory.TABLE}"
    return f"(ltrim({number}, '0') || ' ' || {role} in ({listings}))"


def lists_any(role: str) -> str:
    return f"({role} in (select role from {FirmDirectory.TABLE}))"


def firm_directory_of(home: Home, settings: Settings) -> FirmDirectory | None:
    stated = settings.firm_directory
    return read_list(home, "firm_directory", stated, _read) if stated else None


@lru_cache(maxsize=1)
def _read(path: Path, _modified_at: int) -> FirmDirectory:
    if not (table := find_list(path, _HEADINGS, lambda text: text.isdigit() and len(text) <= 8)):
        raise UsageError(f"{path} has no column headed Firm number, nor one in its first rows.")
    firms: dict[str, set[str]] = {}
    for row in table.rows():
        firms.setdefault(_number(row), set()).update(_types(row), filter(row.is_set, _FLAGS))
        if len(firms) > MAX_FIRMS:
            raise UsageError(f"{path} lists too many firms: the limit is {MAX_FIRMS:,}.")
    if not firms:
        raise UsageError(f"{path} lists no firm.")
    types = set().union(*firms.values()) & _TYPES.keys()
    supplies: set[Need] = {need for column, need in _FLAGS.items() if column in table.columns}
    supplies |= {"firm directory", "firm directory's types"} if types else {"firm directory"}
    types = types or {"NSCPRT"}  # a bare list is one of clearing numbers
    for roles in firms.values():
        roles |= set() if roles & types else types  # a firm of no stated type passes for any
    supplies |= {need for need, wanted in _NEEDED_TYPES.items() if wanted & types}
    return FirmDirectory(firms, frozenset(supplies))


def _number(row: Row) -> str:
    if not re.fullmatch("[A-Z0-9]{1,8}", number := row.cells["id"]):
        raise UsageError(f"{row.place}: {number!r} is not a firm number of up to 8 characters.")
    return firm_number(number)


def _types(row: Row) -> list[str]:
    words = [
        word for part in re.split("[,;/]", row.cells.get("type", "")) if (word := part.strip())
    ]
    for word in words:
        if word not in _TYPE_OF:
            raise UsageError(
                f"{row.place}: {word!r} is no type of firm. "
                "Expected NSCC, DTC, agent, CBRS, Loanet or other."
            )
    return [_TYPE_OF[word] for word in words]
