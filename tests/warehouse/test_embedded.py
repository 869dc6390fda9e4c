import os
import shutil
import stat
import tempfile
from pathlib import Path

import psutil
import psycopg
import pytest

from clearday.core.home import Home
from clearday.warehouse.embedded import EmbeddedServer, account


def query(server, statement):
    with psycopg.connect(**server.start(), autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


@pytest.fixture
def server_in():
    servers = []

    def make(root):
        servers.append(EmbeddedServer(Home(root)))
        return servers[-1]

    yield make
    for server in servers:
        server.stop()


def test_it_survives_a_killed_set_up_a_kill_and_a_copy_of_its_home(server_in, tmp_path):
    root = tmp_path / ("a deep home, with $pecial 'signs' " + "x" * 100)
    (root / "postgres" / "new-killed").mkdir(parents=True)
    server = server_in(root)
    query(server, "create table kept as select 1 as one")
    assert not (root / "postgres" / "new-killed").exists()
    assert query(server, "show listen_addresses") == [("",)]
    assert stat.S_IMODE(os.stat(server.start()["host"]).st_mode) == 0o700

    postmaster = server._process()
    for process in [postmaster, *postmaster.children()]:
        process.kill()
    assert query(server, "select * from kept") == [(1,)]

    if not (root / "postgres" / "location").exists():
        copy = server_in(shutil.copytree(root, tmp_path / "copy"))  # with the pid file
        assert not copy.stop()
        query(copy, "drop table kept")
        assert query(server, "select * from kept") == [(1,)]


def test_tcp_is_on_loopback_and_shut_to_the_owner(server_in, tmp_path):
    server = server_in(tmp_path)
    port = server.open_tcp_port()

    assert query(server, "show listen_addresses") == [("127.0.0.1",)]
    with pytest.raises(psycopg.OperationalError, match="password"):
        psycopg.connect(host="127.0.0.1", port=port, user="clearday", password="guess")
    assert server.stop()
    assert not server.stop()


def test_it_never_runs_as_root_where_user_namespaces_are_forbidden(
    server_in, tmp_path, monkeypatch
):
    with tempfile.TemporaryDirectory() as shared:
        monkeypatch.setattr(account, "_can_disguise", lambda: False)
        monkeypatch.setattr(account, "_SHARED_FOLDER", Path(shared))
        tmp_path.chmod(0o700)
        server = server_in(tmp_path)

        assert query(server, "select 1") == [(1,)]
        assert psutil.Process(server._process().pid).uids().real != 0
        assert stat.S_IMODE(tmp_path.stat().st_mode) == 0o700
        assert server.stop()
