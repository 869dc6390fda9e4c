"""Runs a user's query so that it can change nothing.

Four guards, any of which stops an ordinary write. The query is the body of a cursor, so it is one
SELECT. Its transaction is read-only and is rolled back. It runs as the read-only role, where there
can be one. And it may not name a function whose effect outlives a rollback.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import psycopg
from psycopg import errors

from clearday.core.errors import CleardayError, UsageError
from clearday.reports.result import Result, load_exactly
from clearday.warehouse import Connection, Warehouse, scalar
from clearday.warehouse.access import reader_parameters

_ONLY_SELECT = "Only a single SELECT can run here: `clearday sql` changes nothing."
_SELECT_START = re.compile(
    r"(?>(?:\s|\(|--.*\n|/\*(?s:.*?)\*/)*)(select|with|values|table)\b", re.IGNORECASE
)
_HARMLESS = r"^(random.*|.*uuid.*|clock_timestamp|timeofday|array_(sample|shuffle)|pg_.*_size)$"
_SERVER_TROUBLE = ("08", "53", "57", "58", "XX")
"""Classes of SQLSTATE that are not the query's fault."""


@contextmanager
def read_only_query(warehouse: Warehouse, query: str) -> Iterator[Result]:
    """The rows are fetched as they are read, so a mistake may also surface in the body."""
    if not _SELECT_START.match(query):
        raise UsageError(_ONLY_SELECT)
    with _least_privileged(warehouse) as connection, connection.transaction(force_rollback=True):
        connection.execute(
            "set transaction read only; set local search_path = marts; "
            "set local cursor_tuple_fraction = 1"
        )
        load_exactly(connection)
        try:
            _refuse_side_effects(connection, query)
            with connection.cursor("result") as cursor:
                cursor.itersize = 2000
                cursor.execute(query)
                yield Result.of(cursor)
        except UnicodeEncodeError:
            raise UsageError("The query is not valid UTF-8.") from None
        except psycopg.Error as error:
            if not error.sqlstate or error.sqlstate.startswith(_SERVER_TROUBLE):
                raise
            raise UsageError(_explained(error)) from None


def _least_privileged(warehouse: Warehouse) -> Connection:
    try:
        return warehouse.connect(**reader_parameters(warehouse))
    except CleardayError:  # the role cannot be made, or the server lets only listed roles in
        return warehouse.connect()


def _refuse_side_effects(connection: Connection, query: str) -> None:
    """Locks, signals, files and links to other servers all take a volatile function written in C.

    Every word counts, even in a string or comment, so that no trick of quoting can hide a name.
    """
    if 'u&"' in query.lower():
        raise UsageError('Write names plainly, not as U&"...".')
    function = scalar(
        connection,
        "select proname from pg_proc inner join pg_language on pg_language.oid = prolang "
        "where proname = any(%s) and proname !~ %s and provolatile = 'v' "
        "and lanname in ('internal', 'c') and 'internal'::regtype <> all(proargtypes)",
        [re.findall(r"[a-z_][a-z0-9_]*", query.lower()), _HARMLESS],
    )
    if function:
        raise UsageError(f"The query names {function}, a function that does more than read.")


def _explained(error: psycopg.Error) -> str:
    message = (error.diag.message_primary or "").partition("\n")[0]
    if isinstance(error, errors.ReadOnlySqlTransaction) or re.search(
        "multiple commands|DECLARE CURSOR|INTO is not allowed", message
    ):
        return _ONLY_SELECT
    hint = error.diag.message_hint or ""
    if isinstance(error, errors.InsufficientPrivilege):
        hint = "Queries read only the marts. `clearday record` shows a staged record."
    elif isinstance(error, errors.UndefinedTable) and not hint:
        hint = "`clearday sql` alone lists the marts that have been built."
    return f"{message[:1].upper()}{message[1:]}. {hint}".strip()
