"""What the real gpg writes is read, and its secrets stay where they were."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from tenacity import Retrying, stop_after_delay, wait_fixed

from clearday.core.errors import UsageError
from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.containers import gnupg
from clearday.reading.containers.openpgp import check_key
from clearday.reading.frames import read_frame
from clearday.reading.model import PgpKey
from tests.support.containers import PASSPHRASE, packed, real_gpg, zipped
from tests.support.files import file_bytes
from tests.support.forms import outcome, read_bytes, split_bytes, spoil
from tests.support.fuzz import check_bundle, check_damaged_bundle

TRADES = file_bytes("nscc-03701", *({"xref": str(number)} for number in range(50)))
REPORT = file_bytes("gsd-137", "01")


@pytest.fixture(scope="module")
def gpg():
    with real_gpg() as made:
        made.key = made.new_key("firm")
        made.open_key = made.new_key("open", "default", passphrase="")
        yield made


def opened(content, material=None, passphrase=PASSPHRASE):
    return read_bytes(content, pgp_key=lambda: PgpKey(material, passphrase)).facts


@pytest.mark.parametrize(
    "options",
    [
        "-e -r firm",
        "-e -r firm --armor",
        "-e -r open -r firm",
        "-e -R firm",
        "-e -R open -R firm",
        "-e -c -r firm",
        "-e -c -r open",
        "-e -r firm -s -u open",
        "-e -r firm -z 0",
        "-e -r firm --compress-algo bzip2",
        "-e -r firm --textmode",
        "-c",
        "-c --armor --cipher-algo TWOFISH",
    ],
)
def test_encrypted(gpg, options):
    content = gpg.run(*options.split(), given=TRADES)
    assert opened(content, gpg.key) == read_bytes(TRADES).facts
    with pytest.raises(RefusedFileError, match=r"OpenPGP.*pgp_connection"):
        read_bytes(content)


@pytest.mark.parametrize("options", ["-s", "-s -a", "-s -z 0", "--clearsign", "--store -z 0"])
def test_what_is_only_signed_needs_no_key(gpg, options):
    assert outcome(gpg.run(*options.split(), given=TRADES)) == outcome(TRADES)


def test_a_binary_rsa_key_with_no_passphrase(gpg):
    content = gpg.run("-e", "-r", "open", given=packed(REPORT, "tar.gzip"))
    key = gpg.run("--dearmor", given=gpg.open_key)
    assert opened(packed(content, "zip"), key, None) == read_bytes(REPORT).facts


def test_a_message_may_be_first_to_a_kind_of_key_that_gpg_lacks(gpg):
    to_x25519 = b"\x03" + b"12345678" + b"\x19" + bytes(32) + b"\x29\x09" + bytes(40)
    content = bytes([0xC1, len(to_x25519)]) + to_x25519 + gpg.run("-e", "-r", "firm", given=TRADES)
    assert opened(content, gpg.key).record_count == 50


def test_armor_as_windows_saves_it(gpg):
    content = gpg.run("-c", "--armor", given=TRADES).replace(b"\n", b"\r\n")
    assert opened(b"\xef\xbb\xbf" + content).record_count == 50


def test_a_refusal_names_its_cause(gpg):
    content = gpg.run("-e", "-r", "firm", "-z", "0", given=TRADES)
    for message, material, passphrase, words in [
        (content, gpg.key, "wrong", "does not unlock"),
        (content, gpg.key, None, "does not unlock"),
        (content, gpg.open_key, None, "to the key [0-9A-F]{16}"),
        (content[:-30], gpg.key, PASSPHRASE, "broken"),
        (spoil(content, 5000, bytes(4)), gpg.key, PASSPHRASE, "broken"),
        (content * 2, gpg.key, PASSPHRASE, "broken"),
        (gpg.run("-c", given=TRADES), None, "wrong", "passphrase"),
        (gpg.run("-c", "--rfc2440", "--cipher-algo=3DES", given=TRADES), None, PASSPHRASE, "MDC"),
        (gpg.run("-c", "--rfc2440", "--cipher-algo=AES", given=TRADES), None, PASSPHRASE, "MDC"),
        (gpg.run("-s", given=TRADES)[:-200], None, None, "broken"),
        (gpg.run("--detach-sign", given=TRADES), None, None, "only a signature"),
    ]:
        with pytest.raises(RefusedFileError, match=words):
            opened(message, material, passphrase)


def test_the_key_is_asked_for_once_and_only_for_openpgp(gpg):
    calls = []

    def key():
        calls.append(None)
        return PgpKey(gpg.key, PASSPHRASE)

    read_bytes(packed(TRADES, "tar.gzip"), pgp_key=key)
    assert not calls
    ours, theirs = (gpg.run("-e", "-r", name, given=TRADES) for name in ("firm", "open"))
    members = split_bytes(zipped({"a": ours, "b": theirs, "c": ours}), pgp_key=key)
    assert [outcome(each) for _, each in members] == [outcome(TRADES), "FILE-017", outcome(TRADES)]
    assert len(calls) == 1


def test_a_bomb(gpg, monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 2**20)
    with pytest.raises(RefusedFileError, match="unpacked size"):
        opened(gpg.run("-c", "--compress-algo", "bzip2", given=bytes(2**24)))


def test_in_bundles(gpg):
    for seed in range(6):
        check_bundle(seed, gpg)
        check_damaged_bundle(seed, gpg)


def test_a_killed_reader_leaves_no_keyring(gpg):
    program = """if True:
        import signal, sys
        from clearday.reading.containers.gnupg import keyring
        from clearday.reading.model import PgpKey
        with keyring(PgpKey(sys.stdin.buffer.read())):
            print(flush=True)
            signal.pause()
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as reader:
        reader.stdin.write(gpg.open_key)
        reader.stdin.close()
        reader.stdout.readline()
        (janitor,) = psutil.Process(reader.pid).children()
        folder = Path(janitor.cmdline()[-1])
        assert list(folder.glob("private-keys*/*"))
        reader.send_signal(signal.SIGKILL)
    for attempt in Retrying(stop=stop_after_delay(30), wait=wait_fixed(0.05), reraise=True):
        with attempt:
            assert not folder.exists()


def test_without_the_program(gpg, monkeypatch):
    content = gpg.run("-c", given=TRADES)
    monkeypatch.setattr(gnupg, "is_installed", lambda: False)
    with pytest.raises(RefusedFileError, match="pgp_connection"):
        read_bytes(content)
    with pytest.raises(UsageError, match="Install GnuPG"):
        opened(content)


def test_a_key_is_checked_by_using_it(gpg):
    assert check_key(PgpKey(gpg.key + gpg.open_key, PASSPHRASE)).startswith("2 secret keys")
    with pytest.raises(UsageError, match="does not unlock"):
        check_key(PgpKey(gpg.key, "wrong"))
    with pytest.raises(UsageError, match="no secret key"):
        check_key(PgpKey(gpg.run("--export", "firm")))
    assert PASSPHRASE not in repr(PgpKey(gpg.key, PASSPHRASE))


def test_from_python(gpg, tmp_path):
    (tmp_path / "a").write_bytes(gpg.run("-e", "-r", "firm", given=TRADES))
    frame = read_frame(tmp_path / "a", pgp_key=gpg.key.decode(), pgp_passphrase=PASSPHRASE)
    assert frame.height == 50


def test_from_a_feeds_connection(gpg, clearday, warehouse, home, tmp_path, monkeypatch):
    (tmp_path / "nscc.pgp").write_bytes(gpg.run("-e", "-r", "firm", given=TRADES))
    (tmp_path / "key").write_bytes(gpg.key)
    home.settings_file.write_text("""
        pgp_connection = "stale"
        feeds.nscc = {pattern = "nscc*", pgp_connection = "firm"}
    """)
    for name, password, extra in [
        ("FIRM", PASSPHRASE, {"key_file": str(tmp_path / "key")}),
        ("STALE", "hush", {"private_key": gpg.key.decode()}),
    ]:
        connection = {"conn_type": "generic", "password": password, "extra": extra}
        monkeypatch.setenv(f"AIRFLOW_CONN_{name}", json.dumps(connection))
    done = clearday("read", tmp_path / "nscc.pgp", "--to", "jsonl", env=os.environ)
    assert len(done.stdout.splitlines()) == 50
    done = clearday("doctor", exit_code=2)
    assert "ok   OpenPGP firm: 1 secret key" in done.stdout
    assert "FIX  OpenPGP stale: The passphrase does not unlock" in done.stdout
    assert not any(secret in done.stdout + done.stderr for secret in ("hush", PASSPHRASE, "BEGIN"))
