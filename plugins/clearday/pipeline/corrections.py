"""Withdrawals and replays. They only change the ledger; the next run does the work."""

import getpass
import os
from collections.abc import Collection
from typing import Literal

from clearday.core.errors import CleardayError
from clearday.ledger import files as ledger
from clearday.ledger.archive import Archive
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import LIVE


def withdraw(warehouse: Warehouse, file_ids: Collection[int], reason: str) -> None:
    with warehouse.lock("write") as connection, connection.transaction():
        ledger.update(connection, LIVE, file_ids, {"is_withdrawn": True, "step": "done"})
        _record(connection, "withdraw", file_ids, reason)
        ledger.settle_statuses(connection)


def reinstate(warehouse: Warehouse, file_ids: Collection[int], reason: str | None = None) -> None:
    """Loads the files again, as a copy of one may have been loaded since it was withdrawn."""
    _load_again(warehouse, "reinstate", file_ids, reason)


def replay(warehouse: Warehouse, file_ids: Collection[int], reason: str | None = None) -> None:
    _load_again(warehouse, "replay", file_ids, reason)


def replayable(connection: Connection) -> list[int]:
    """Every file but the withdrawn and the duplicates, which have nothing to do again."""
    query = "select file_id from ledger.files where duplicate_of is null and not is_withdrawn"
    return [file_id for (file_id,) in connection.execute(query)]


def _load_again(
    warehouse: Warehouse,
    action: Literal["reinstate", "replay"],
    file_ids: Collection[int],
    reason: str | None,
) -> None:
    archive = Archive(warehouse.home)
    with warehouse.lock("write") as connection, connection.transaction():
        for file in ledger.get(connection, file_ids):
            if not archive.path(file.sha256).exists():
                raise CleardayError(
                    f"The original of {file.file_name} is not in {archive.folder}, "
                    "so nothing was changed."
                )
        ledger.update(connection, LIVE, file_ids, {"is_withdrawn": False, "step": "load"})
        _record(connection, action, file_ids, reason)


def _record(
    connection: Connection, action: str, file_ids: Collection[int], reason: str | None
) -> None:
    connection.execute(
        "insert into ledger.actions (file_id, action, reason, acted_by) "
        "select unnest(%s::int[]), %s, %s, %s",
        [list(file_ids), action, reason, _user()],
    )


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return f"uid {os.getuid()}"
