"""SFTP and S3 feeds, against OpenSSH and moto."""

import getpass
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from clearday import cli
from clearday.core.ports import free_port
from clearday.ledger.archive import Archive
from clearday.pipeline.feeds import patience, poll_feeds
from clearday.settings import Feed, Settings
from tests.support import servers
from tests.support.connections import airflow_hooks  # noqa: F401
from tests.support.pipeline import rows
from tests.support.processes import eventually

pytestmark = [pytest.mark.services, pytest.mark.usefixtures("airflow_hooks")]


@pytest.fixture(scope="module")
def sftp(tmp_path_factory):
    with servers.sftp_server(tmp_path_factory.mktemp("sshd")) as server:
        yield server


@pytest.fixture(scope="module")
def s3():
    with servers.s3_server() as server:
        yield server


@pytest.fixture
def poll(warehouse, monkeypatch, tmp_path_factory):
    from clearday.airflow.hooks.sources import open_source

    monkeypatch.setattr(patience, "FIRST_PAUSE_SECONDS", 0.01)
    monkeypatch.setenv("HOME", str(tmp_path_factory.mktemp("user")))  # no keys or known hosts
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.delenv("SSH_AUTH_SOCK", raising=False)

    def run(connection, source, **options):
        if connection:
            monkeypatch.setenv("AIRFLOW_CONN_REMOTE", connection)
        feed = Feed(connection="remote", source=str(source), **{"quiet_seconds": 0} | options)
        return poll_feeds(warehouse, Settings(feeds={"f": feed}), open_source)

    return run


def received(warehouse):
    files = rows(warehouse, "select * from ledger.receipts order by file_name, file_id")
    archive = Archive(warehouse.home)
    return [
        (file["file_name"], archive.verified(file["sha256"], "").read_bytes()) for file in files
    ]


def test_sftp_files_come_whole_and_once_and_again_when_they_change(poll, sftp, warehouse, tmp_path):
    large = bytes(range(256)) * 20_000
    (tmp_path / "día").mkdir()
    for name, content in {"día/a b": large, "empty": b"", "c": b"1", "d.part": b"x"}.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "link").symlink_to("c")
    (tmp_path / "loop").symlink_to(".")
    assert poll(sftp.connection(), tmp_path, subfolders=True).failures == {}
    assert received(warehouse) == [("a b", large), ("c", b"1"), ("empty", b""), ("link", b"1")]
    assert poll(sftp.connection(), tmp_path, subfolders=True).file_ids == []

    (tmp_path / "empty").write_bytes(b"filled")
    assert len(poll(sftp.connection(), tmp_path).file_ids) == 1
    assert ("empty", b"filled") in received(warehouse)


def test_an_sftp_file_that_changed_since_it_was_listed_is_not_taken(poll, sftp, tmp_path):
    from clearday.airflow.hooks.sources import open_source

    (tmp_path / "a").write_text("half")
    poll(sftp.connection(), tmp_path, pattern="nothing")
    source = open_source(Feed(connection="remote", source=str(tmp_path)))
    [entry] = source.list_files(subfolders=False)
    (tmp_path / "a").write_text("half, rest")
    assert not source.download(entry, tmp_path / "copy")
    (tmp_path / "a").unlink()
    assert not source.download(entry, tmp_path / "copy")
    source.close()


def test_a_long_sftp_listing_gives_each_page_as_it_comes(poll, sftp, tmp_path):
    from clearday.airflow.hooks.sources import open_source

    files = [tmp_path / str(number) for number in range(250)]
    for file in files:
        file.touch()
    poll(sftp.connection(), tmp_path, pattern="nothing")
    source = open_source(Feed(connection="remote", source=str(tmp_path)))
    assert len(list(source.list_files(subfolders=False))) == 250

    listing = source.list_files(subfolders=False)
    next(listing)
    for file in files:
        file.unlink()
    assert len(list(listing)) < 249  # the later pages had not been asked for yet
    source.close()


def test_a_name_that_is_not_utf8_is_reported(poll, sftp, tmp_path):
    (tmp_path / os.fsdecode(b"caf\xe9")).write_text("A")
    assert "name there is not UTF-8" in poll(sftp.connection(), tmp_path).failures["f"]


def test_an_sftp_download_that_is_cut_starts_again(poll, sftp, warehouse, tmp_path):
    content = random.Random(1).randbytes(2_000_000)
    (tmp_path / "a").write_bytes(content)
    with servers.line_that_breaks_once(sftp.port, after_bytes=500_000) as line:
        assert poll(sftp.connection(port=line.port), tmp_path).failures == {}
    assert line.connections == 2
    assert received(warehouse) == [("a", content)]


def test_sftp_failures_say_what_to_fix(poll, sftp, tmp_path):
    other_key = servers.new_ssh_key(tmp_path / "other")
    for connection, folder, words in [
        (sftp.connection(host_key=None), tmp_path, "is unknown"),
        (sftp.connection(host_key=other_key), tmp_path, "is not the expected one"),
        (sftp.connection(host_key="ssh-ed25519"), tmp_path, "host_key is like"),
        (sftp.connection(key_file=str(tmp_path / "other")), tmp_path, "refused the login"),
        (sftp.connection(key_file=None, password="wrong"), tmp_path, "refused the login"),
        (sftp.connection(key_file=str(tmp_path / "other.pub")), tmp_path, "Cannot open the key"),
        (sftp.connection(host_key=sftp.host_key[:-4]), tmp_path, "is not the expected one"),
        (sftp.connection(key_file=str(tmp_path / "lost")), tmp_path, "lost: No such file"),
        (sftp.connection(disabled_algorithms={"keys": ["ssh-ed25519"]}), tmp_path, "no algorithm"),
        (sftp.connection(), tmp_path / "nowhere", "Cannot list the folder: No such file"),
        (sftp.connection(port=free_port()), tmp_path, "Unable to connect"),
        (servers.s3_connection(free_port()), tmp_path, "needs the type sftp"),
    ]:
        result = poll(connection, folder)
        assert words in result.failures["f"]
        assert result.file_ids == []


@pytest.fixture
def own_keys(poll, monkeypatch):
    """The user's ~/.ssh, with a key that is for other servers, and which an agent holds too."""
    folder = Path.home() / ".ssh"
    folder.mkdir()
    servers.new_ssh_key(folder / "id_ed25519")
    with tempfile.TemporaryDirectory() as short:  # as a socket's path must be
        monkeypatch.setenv("SSH_AUTH_SOCK", socket := f"{short}/agent")
        with subprocess.Popen(["ssh-agent", "-D", "-a", socket]) as agent:
            try:
                eventually(Path(socket).exists)
                subprocess.run(["ssh-add", "-q", folder / "id_ed25519"], check=True)
                yield folder
            finally:
                agent.terminate()


def test_the_users_own_keys_are_tried_only_if_the_connection_names_no_secret(
    poll, sftp, own_keys, tmp_path
):
    by_password = {"key_file": None, "password": sftp.password}
    assert poll(sftp.connection(**by_password), tmp_path).failures == {}, "needs libnss-wrapper"
    assert poll(sftp.connection(password="not needed"), tmp_path).failures == {}
    wasted = poll(sftp.connection(**by_password, look_for_keys=True), tmp_path)
    assert "refused the login" in wasted.failures["f"]

    sftp.admit((own_keys / "id_ed25519.pub").read_text())
    assert poll(sftp.connection(key_file=None), tmp_path).failures == {}


@pytest.mark.parametrize("kind", ["ed25519", "ecdsa -m PEM", "rsa -b 2048"])
def test_a_locked_key_opens_with_its_passphrase(poll, sftp, own_keys, tmp_path, kind):
    sftp.admit(servers.new_ssh_key(own_keys / "locked", kind, "20261214"))
    in_file, text = {"key_file": "~/.ssh/locked"}, (own_keys / "locked").read_text()
    for given in [
        in_file | {"private_key_passphrase": "20261214"},
        in_file | {"password": "20261214"},
        {"key_file": None, "private_key": text, "private_key_passphrase": 20261214},
    ]:
        assert poll(sftp.connection(**given), tmp_path).failures == {}
    for passphrase in (None, "hush"):
        failed = poll(sftp.connection(**in_file, private_key_passphrase=passphrase), tmp_path)
        assert "private_key_passphrase" in failed.failures["f"]
        assert "hush" not in failed.failures["f"]


def test_a_host_key_is_taken_as_people_paste_it_and_outranks_known_hosts(poll, sftp, tmp_path):
    name, known = f"[{servers.HOST}]:{sftp.port}", Path.home() / ".ssh" / "known_hosts"
    known.parent.mkdir()
    known.write_text(f"{name} {sftp.host_key}\n")
    assert poll(sftp.connection(host_key=None), tmp_path).failures == {}

    known.write_text(f"{name} {servers.new_ssh_key(known.parent / 'old')}\n")
    assert "not the expected one" in poll(sftp.connection(host_key=None), tmp_path).failures["f"]
    starter = Path(cli.__file__).with_name("starter.toml").read_text()
    example = (
        re.search("sftp://.*", starter)[0]
        .replace("LOGIN@sftp.example.com", f"{getpass.getuser()}@{servers.HOST}:{sftp.port}")
        .replace("/path/to/key", str(sftp.key_file))
    )
    for pasted in (sftp.host_key, f"{sftp.host_key} root@server", f"{name} {sftp.host_key}"):
        assert poll(example.replace("ssh-ed25519 AAAA...", pasted), tmp_path).failures == {}


def test_a_servers_clock_that_is_hours_ahead_delays_no_file(poll, sftp, warehouse, tmp_path):
    (tmp_path / "a").write_text("A")
    os.utime(tmp_path / "a", (time.time() + 5 * 3600,) * 2)
    poll(sftp.connection(), tmp_path, quiet_seconds=0.05)
    assert received(warehouse) == [("a", b"A")]
    assert rows(warehouse, "select from ledger.receipts where received_at > now()") == []


def test_a_server_that_never_answers_is_given_up(poll, sftp):
    with servers.silent_server() as port:
        result = poll(sftp.connection(port=port), "/out", timeout_seconds=0.2)
    assert "No answer" in result.failures["f"]


def test_s3_objects_come_once_and_again_when_they_change(poll, s3, warehouse):
    s3.client.create_bucket(Bucket="files")
    for key in ["in/a +ü%20", "in/2026/b", "in/folder/", "in/_.tmp", "inside/c"]:
        s3.client.put_object(Bucket="files", Key=key, Body=b"1")
    poll(s3.connection, "s3://files/in")
    assert received(warehouse) == [("a +ü%20", b"1")]

    s3.client.put_object(Bucket="files", Key="in/a +ü%20", Body=b"2")
    poll(s3.connection, "s3://files/in/", subfolders=True)
    assert received(warehouse) == [("a +ü%20", b"1"), ("a +ü%20", b"2"), ("b", b"1")]
    assert poll(s3.connection, "s3://files/in", subfolders=True).file_ids == []


def test_a_long_s3_listing_is_paged_through(poll, s3, warehouse, monkeypatch):
    from moto.core import DEFAULT_ACCOUNT_ID
    from moto.s3.models import s3_backends

    s3.client.create_bucket(Bucket="long")
    for number in range(1001):  # straight into the server's store, which is quicker
        s3_backends[DEFAULT_ACCOUNT_ID]["aws"].put_object("long", f"{number:04}", b"x")
    poll(s3.connection, "s3://long", pattern="1000")
    assert received(warehouse) == [("1000", b"x")]


def test_s3_failures_say_what_to_fix(poll, s3):
    assert "is missing or malformed" in poll(None, "s3://files").failures["f"]
    assert "NoSuchBucket" in poll(s3.connection, "s3://nothing").failures["f"]
    with servers.http_server() as busy:
        busy.status = 503
        assert "503" in poll(servers.s3_connection(busy.port), "s3://files").failures["f"]
    assert len(busy.requests) == patience.ATTEMPTS
    refused = poll(servers.s3_connection(free_port()), "s3://files").failures["f"]
    assert "Could not connect" in refused


def test_a_missing_extra_names_itself(poll, sftp, monkeypatch):
    monkeypatch.delitem(sys.modules, "clearday.airflow.hooks.sftp", raising=False)
    monkeypatch.setitem(sys.modules, "paramiko", None)
    assert "pip install '.[sftp]'" in poll(sftp.connection(), "/out").failures["f"]
