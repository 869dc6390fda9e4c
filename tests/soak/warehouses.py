"""A throwaway PostgreSQL, in which each process makes one new warehouse after another."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from clearday.core.home import Home
from clearday.pipeline.build import build
from clearday.settings import Settings
from clearday.warehouse import Warehouse, open_warehouse
from clearday.warehouse.embedded import EmbeddedServer


@contextmanager
def server() -> Iterator[Warehouse]:
    """Gives a warehouse with empty marts, to be copied."""
    for name in ("CLEARDAY_DATABASE_URL", "CLEARDAY_READER_URL"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory(prefix="soak") as folder:
        home = Home(Path(folder))
        try:
            template = open_warehouse(home)
            with template.connect(dbname="postgres") as connection:
                connection.execute("alter system set fsync = off")
                connection.execute("select pg_reload_conf()")
            build(template, Settings())
            yield template
        finally:
            EmbeddedServer(home).stop()


@contextmanager
def copy_of(template: Warehouse) -> Iterator[Warehouse]:
    name = f"soak_{os.getpid()}"
    home = Home(template.home.folder(name))
    with template.connect(dbname="postgres") as connection:
        connection.execute(f"create database {name} template {template.parameters['dbname']}")
        try:
            yield Warehouse(home, {**template.parameters, "dbname": name})
        finally:
            connection.execute(f"drop database {name} with (force)")
            shutil.rmtree(home.root)
