"""What the desk needs of the server that it is mounted on."""

from typing import Protocol

from fastapi import Request

from clearday.core.people import Person, Role
from clearday.reading.model import PgpKeySource
from clearday.warehouse import Warehouse


class UserDirectory(Protocol):
    def people(self) -> list[Person]: ...
    def has_password(self, name: str, password: str) -> bool: ...
    def add(self, name: str, role: Role, password: str, by: str) -> None: ...
    def remove(self, name: str, by: str) -> None: ...
    def set_role(self, name: str, role: Role, by: str) -> None: ...
    def set_password(self, name: str, password: str, by: str) -> None: ...
    def catch_up(self) -> None: ...


class Host(Protocol):
    async def person(self, request: Request) -> Person | None:
        """None if nobody is signed in."""

    def login_address(self, wanted: str) -> str: ...

    def warehouse(self) -> Warehouse: ...

    def users(self) -> UserDirectory | None:
        """None where the firm manages them."""

    def pgp_keys(self, connection_id: str | None) -> PgpKeySource | None: ...

    def run_soon(self, by: str) -> None:
        """Has the pipeline do what the ledger now asks for."""
