"""A query's rows, as values that every form of output can show exactly."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any, Self

import psycopg
from psycopg.abc import Buffer
from psycopg.adapt import Loader
from psycopg.pq import Format
from psycopg.types.json import set_json_loads
from psycopg.types.numeric import NumericLoader
from psycopg.types.string import TextLoader

from clearday.warehouse import Connection

_TIMES = ("date", "time", "timetz", "timestamp", "timestamptz")
_DECODED = ("bool", "int2", "int4", "int8", "numeric", "json", "jsonb")


@dataclass(frozen=True)
class Result:
    columns: list[str]
    """All different."""
    rows: Iterable[Sequence[Any]]
    """Can be read only once."""

    @classmethod
    def of(cls, cursor: psycopg.Cursor[tuple[Any, ...]]) -> Self:
        return cls(_told_apart([column.name for column in cursor.description or ()]), cursor)


def _told_apart(names: list[str]) -> list[str]:
    """A join may give `cusip` twice. The second becomes `cusip_2`."""
    distinct: list[str] = []
    for name in names:
        chosen, number = name, 1
        while chosen in distinct or (number > 1 and chosen in names):
            number += 1
            chosen = f"{name}_{number}"
        distinct.append(chosen)
    return distinct


def load_exactly(connection: Connection) -> None:
    """Floats arrive as decimals, and whatever Python would approximate as PostgreSQL's text."""
    connection.execute(
        "set intervalstyle = iso_8601; set datestyle = iso; set extra_float_digits = 1"
    )
    adapters = connection.adapters
    for type_ in adapters.types:
        if type_.name in ("float4", "float8"):
            adapters.register_loader(type_.oid, NumericLoader)
        elif type_.name in _TIMES:
            adapters.register_loader(type_.oid, _TimeLoader)
        elif type_.name not in _DECODED:
            adapters.register_loader(type_.oid, TextLoader)
    set_json_loads(partial(json.loads, parse_float=Decimal), connection)


class _TimeLoader(Loader):
    """Python has no `infinity`, year 10000 or 24:00."""

    def __init__(self, oid: int, context: Any = None) -> None:
        super().__init__(oid, context)
        usual = psycopg.adapters.get_loader(oid, Format.TEXT) or TextLoader
        self._usual = usual(oid, context)

    def load(self, data: Buffer) -> object:
        try:
            return self._usual.load(data)
        except psycopg.DataError:
            return bytes(data).decode()
