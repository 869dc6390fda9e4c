"""A file that kills its reader does so to one run at most."""

import os
import signal
import subprocess
import sys
from functools import partial

import pytest

from clearday.core.errors import UsageError
from clearday.ledger import loads
from clearday.pipeline.load import load_pending
from clearday.pipeline.loading.suspects import FetchedKeys
from clearday.pipeline.steps import FilesFailedError
from clearday.reading.model import PgpKey
from clearday.settings import Settings
from tests.support.files import make_file
from tests.support.pipeline import collect, rows

# As the kernel does to a process that takes all the memory. Every new Python imports this.
KILLER = """
import os, signal, sys

def kill_on_opening(event, arguments):
    if event == "open" and str(arguments[0]).endswith({sha256!r}):
        os.kill(os.getpid(), signal.SIGKILL)

sys.addaudithook(kill_on_opening)
"""
LOAD = """
from clearday.pipeline.load import load_pending
from clearday.settings import Settings
from clearday.warehouse import open_warehouse

load_pending(open_warehouse(), Settings())
"""


def test_later_runs_load_their_files_and_the_killer_fails_with_its_cause(
    warehouse, tmp_path, monkeypatch
):
    def deliver(names):
        collect(warehouse, *(make_file(tmp_path / n, "nscc-03701", {"xref": n}) for n in names))

    def staged():
        query = "select string_agg(xref, '' order by xref) as names from staging.nscc_03701__detail"
        return rows(warehouse, query)[0]["names"]

    deliver("ABCD")
    [killer] = rows(warehouse, "select sha256 from ledger.receipts where file_name = 'C'")
    (tmp_path / "sitecustomize.py").write_text(KILLER.format(**killer))
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    assert subprocess.run([sys.executable, "-c", LOAD]).returncode == -signal.SIGKILL

    for later, expected in ("E", "ABDE"), ("F", "ABDEF"):
        deliver(later)
        with warehouse.connect() as connection:
            loads.queue_retries(connection, at_once=True)  # as `clearday run` does
        with pytest.raises(FilesFailedError, match=r"finish C: .* signal 9 .* more memory"):
            load_pending(warehouse, Settings())
        assert staged() == expected

    (tmp_path / "sitecustomize.py").unlink()
    deliver("C")
    load_pending(warehouse, Settings())
    assert staged() == "ABCDEF"


def test_a_key_that_cannot_be_had_fails_only_the_files_that_need_it():
    def look_up(name):
        if name == "lost":
            raise UsageError("There is no such connection.")
        return PgpKey(passphrase=name)

    feeds = {name: {"source": f"/{name}", "pgp_connection": name} for name in ("kept", "lost")}
    keys = FetchedKeys(Settings(feeds=feeds), lambda name: name and partial(look_up, name))

    assert keys(None) is None
    assert keys("kept")() == PgpKey(passphrase="kept")
    with pytest.raises(UsageError, match="no such connection"):
        keys("lost")()
