"""Makes a form that is sent twice act once, however many servers take it."""

from collections.abc import Callable

from clearday.warehouse import Connection, scalar


def once(connection: Connection, digest: str, act: Callable[[], str]) -> str:
    """Gives what the first act said. A second that comes meanwhile waits for it."""
    connection.execute("delete from ledger.forms where sent_at < now() - interval '1 week'")
    with connection.transaction():
        claim = "insert into ledger.forms (digest) values (%s) on conflict do nothing"
        if connection.execute(claim, [digest]).rowcount:
            connection.execute(
                "update ledger.forms set outcome = %s where digest = %s", [act(), digest]
            )
    return str(scalar(connection, "select outcome from ledger.forms where digest = %s", [digest]))
