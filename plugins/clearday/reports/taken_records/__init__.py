"""The records that failed our edits but that the clearing house has, as sent or as since mended.

Mending and sending them would make them count twice. A format whose records are answered has a
module of its name here, with `ANSWERED_IN` and `taken`.
"""

from importlib import import_module
from importlib.util import find_spec

from clearday.core.errors import CleardayError
from clearday.ledger.files import LedgerFile
from clearday.warehouse import Connection, marts


def taken_records(connection: Connection, file: LedgerFile) -> dict[int, str]:
    """By record number: where the house has said so."""
    name = f"{__name__}.{str(file.format).replace('-', '_')}"
    if not find_spec(name):
        return {}
    rules = import_module(name)
    if not connection.execute(_ANY_LOADED, [rules.ANSWERED_IN]).rowcount:
        return {}
    if not marts.are_current(connection):
        raise CleardayError(
            "The marts must tell which of these records the clearing house has. Run: clearday run"
        )
    return dict(sorted(rules.taken(connection, file)))


_ANY_LOADED = "select from ledger.files where format = %s and status = 'loaded' limit 1"
