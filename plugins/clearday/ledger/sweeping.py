"""Deletes the staged rows of loads that no mart will read again."""

from clearday.warehouse import Connection, staging


def sweep(connection: Connection) -> None:
    """After publishing, and apart from it: the marts need not wait for this."""
    for format_name, load_ids in connection.execute(_SPENT).fetchall():
        with connection.transaction():
            staging.delete_loads(connection, load_ids, format_name)
            for statement in _FORGET:
                connection.execute(statement, {"ids": load_ids})


_SPENT = """
    select format, array_agg(load_id) from ledger.loads
    where has_rows and state in ('retired', 'duplicate', 'failed')
    group by format
"""

_FORGET = (
    "delete from ledger.record_digests where load_id = any(%(ids)s)",
    "delete from ledger.repeats where load_id = any(%(ids)s) or earlier_load_id = any(%(ids)s)",
    "delete from ledger.first_records where load_id = any(%(ids)s)",
    "delete from ledger.beginnings where load_id = any(%(ids)s) or longer_load_id = any(%(ids)s)",
    "delete from ledger.adjusted_records where load_id = any(%(ids)s)",
    "update ledger.loads set has_rows = false where load_id = any(%(ids)s)",
)
