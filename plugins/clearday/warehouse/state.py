"""Small named values that the warehouse keeps about itself, such as what it was last built with."""

from clearday.warehouse.database import Connection, scalar


def get(connection: Connection, name: str) -> str | None:
    value: str | None = scalar(connection, "select value from ledger.state where name = %s", [name])
    return value


def put(connection: Connection, name: str, value: str) -> None:
    connection.execute(
        "insert into ledger.state values (%s, %s) "
        "on conflict (name) do update set value = excluded.value",
        [name, value],
    )


def setdefault(connection: Connection, name: str, value: str) -> str:
    """Gives the value that is kept, which is this one only if there was none."""
    connection.execute(
        "insert into ledger.state values (%s, %s) on conflict do nothing", [name, value]
    )
    return str(get(connection, name))
