"""Finds the file that a user means."""

from pathlib import PurePath

from clearday.core.errors import UsageError
from clearday.ledger.files import LedgerFile, get
from clearday.warehouse.database import Connection

_MATCHES = (
    "file_name = %(name)s",
    "file_id::text = %(typed)s",
    "length(%(typed)s) >= 8 and starts_with(sha256, lower(%(typed)s))",
    "lower(file_name) = lower(%(name)s)",
)


def find_file(connection: Connection, typed: str) -> LedgerFile:
    """By name or path, by id, or by the start of its SHA-256."""
    values = {"typed": typed.strip(), "name": PurePath(typed).name}
    for match in _MATCHES:
        found = connection.execute(f"select file_id from ledger.receipts where {match}", values)
        files = get(connection, [file_id for (file_id,) in found])
        if len(files) == 1:
            return files[0]
        if files:
            choices = "".join(
                f"\n  {file.file_id}: {file.business_date}, {file.status}, "
                f"{file.records_read:,} records, SHA-256 {file.sha256[:12]}"
                for file in files[-20:]
            )
            raise UsageError(f"{len(files)} files match {typed}. Give one's id:{choices}")
    raise UsageError(f"No file {typed} has been received. See the table marts.fct_files.")
