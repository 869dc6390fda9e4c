"""The files in the inbox that fit no feed, as the last poll found them."""

import json

from clearday.warehouse import Connection, state

NAMED = 20
_STATE = "strays"


def remember(connection: Connection, names: list[str]) -> None:
    found = json.dumps([len(names), names[:NAMED]])
    if found != state.get(connection, _STATE):
        state.put(connection, _STATE, found)


def last_found(connection: Connection) -> tuple[int, list[str]]:
    """Their number, and the first few names."""
    count, names = json.loads(state.get(connection, _STATE) or "[0, []]")
    return count, names
