"""Connections that a server keeps for reading. A new one's first large query is slow."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import cast

import sqlalchemy as sa

from clearday.warehouse.database import Connection, Warehouse, at_one_moment


class Readers:
    def __init__(self, warehouse: Warehouse) -> None:
        def connect() -> Connection:
            connection = warehouse.connect()
            connection.prepare_threshold = None  # a plan that is kept would outlive an upgrade
            return connection

        self._engine = sa.create_engine(
            "postgresql+psycopg://",
            creator=connect,
            pool_size=2,
            max_overflow=-1,
            pool_pre_ping=True,
            pool_use_lifo=True,
        )

    @contextmanager
    def one_look(self) -> Iterator[Connection]:
        """As `Warehouse.one_look`. Leave the session's settings as they are."""
        with closing(self._engine.raw_connection()) as pooled:
            connection = cast(Connection, pooled.driver_connection)
            with at_one_moment(connection):
                yield connection
