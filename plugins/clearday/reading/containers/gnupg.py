"""Runs GnuPG on a keyring of its own, which lasts no longer than its use.

The libraries that need no program cannot read all that gpg writes, such as bzip2 and older ciphers.
"""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from clearday.core.errors import UsageError
from clearday.reading.model import PgpKey

_MEMORY = Path("/dev/shm")
_OPTIONS = (
    *("--batch", "--no-tty", "--no-options", "--pinentry-mode=loopback"),
    *("--disable-dirmngr", "--trust-model=always", "--no-random-seed-file"),
)
# It waits for its input to close, and so acts even if this process is killed.
_JANITOR = """
read -r line
gpgconf --homedir "$1" --kill gpg-agent
gpgconf --homedir "$1" --remove-socketdir
rm -rf "$1"
"""


def is_installed() -> bool:
    return shutil.which("gpg") is not None


class Keyring:
    def __init__(self, folder: Path, passphrase: str) -> None:
        self._command = ["gpg", "--homedir", str(folder), *_OPTIONS]
        self._passphrase = passphrase

    def run(self, *arguments: str, given: bytes = b"") -> subprocess.CompletedProcess[bytes]:
        with self._passing_passphrase() as descriptor:
            return subprocess.run(
                [*self._command, f"--passphrase-fd={descriptor}", *arguments],
                input=given,
                capture_output=True,
                pass_fds=[descriptor],
            )

    def decrypting(self, message: IO[bytes], status: IO[bytes]) -> subprocess.Popen[bytes]:
        with self._passing_passphrase() as descriptor:
            numbers = [f"--passphrase-fd={descriptor}", f"--status-fd={status.fileno()}"]
            return subprocess.Popen(
                [*self._command, *numbers, "--skip-verify", "--output=-", "--decrypt"],
                stdin=message,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                pass_fds=[descriptor, status.fileno()],
            )

    def secret_keys(self) -> list[str]:
        """Their fingerprints, without those of their subkeys."""
        listed = self.run("--with-colons", "--list-secret-keys").stdout.decode(errors="replace")
        keys = f"\n{listed}".split("\nsec:")[1:]
        return [key.partition("\nfpr:")[2].lstrip(":").partition(":")[0] for key in keys]

    @contextmanager
    def _passing_passphrase(self) -> Iterator[int]:
        """Through a pipe: other users can see a command line."""
        reading, writing = os.pipe()
        try:
            with open(writing, "wb") as pipe:
                pipe.write(f"{self._passphrase}\n".encode())
            yield reading
        finally:
            os.close(reading)


@contextmanager
def keyring(key: PgpKey) -> Iterator[Keyring]:
    if not is_installed():
        raise UsageError("OpenPGP needs the program gpg. Install GnuPG 2.2 or later.")
    folder = tempfile.mkdtemp("", "clearday-", _MEMORY if os.access(_MEMORY, os.W_OK) else None)
    with subprocess.Popen(
        ["sh", "-c", _JANITOR, "janitor", folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ):
        # Or the agent spends a second on tuning how it protects a key that it will not keep.
        Path(folder, "gpg-agent.conf").write_text("s2k-count 65536\n")
        ring = Keyring(Path(folder), key.passphrase or "")
        if key.material:
            ring.run("--import", given=key.material)
            if not ring.secret_keys():
                raise UsageError(
                    "The OpenPGP key holds no secret key. Give the whole output of "
                    "gpg --armor --export-secret-keys, with its line ends."
                )
        yield ring
