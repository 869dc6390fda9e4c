"""Takes a file out of an OpenPGP message. Signatures are not verified."""

import os
import re
import select
import shutil
import subprocess
from contextlib import ExitStack
from typing import BinaryIO

from clearday.core.errors import UsageError
from clearday.core.findings import RefusedFileError
from clearday.core.text import counted
from clearday.reading import limits
from clearday.reading.containers import gnupg
from clearday.reading.containers.budget import Budget, PastLimitError
from clearday.reading.containers.kinds import ARMOR, START_BYTES
from clearday.reading.containers.streams import scratch_file
from clearday.reading.model import PgpKey, PgpKeySource
from clearday.reading.rules import refusal

_NO_KEY = (
    "The file is encrypted with OpenPGP, and no key is set. Put the secret key or the passphrase "
    "in an Airflow connection, and name that in the setting pgp_connection."
)
_BAD_PASSPHRASE = re.compile(r"MISSING_PASSPHRASE|BAD_PASSPHRASE|pkdecrypt_failed \d*(?:875|041)\b")
_UNPROTECTED = re.compile(r"DECRYPTION_INFO 0 \d+(?: 0\b|$)", re.MULTILINE)
"""Its numbers are the MDC's method, the cipher, and any AEAD mode, which needs no MDC."""


class Decrypter:
    """Asks for the key when it meets its first message, and keeps it until `stack` closes."""

    def __init__(self, key_source: PgpKeySource | None, budget: Budget, stack: ExitStack) -> None:
        self._key_source, self._budget, self._stack = key_source, budget, stack
        self._key: PgpKey | None = None
        self._keyring: gnupg.Keyring | None = None

    def decrypted(self, file: BinaryIO, stack: ExitStack) -> BinaryIO:
        """Whole, before any of it is read: only its end shows that nobody changed it."""
        keyring, plain = self._open_keyring(), scratch_file(stack)
        with ExitStack() as running:
            message, status = scratch_file(running), scratch_file(running)
            armor = ARMOR.search(file.read(START_BYTES)) if _is_text(file) else None
            file.seek(armor.start() if armor else 0)
            shutil.copyfileobj(file, message, limits.BLOCK_BYTES)
            message.flush()
            os.lseek(message.fileno(), 0, os.SEEK_SET)
            gpg = running.enter_context(keyring.decrypting(message, status))
            running.callback(gpg.kill)
            self._take_output(gpg, message, plain)
            failed = gpg.wait()
            status.seek(0)
            said = status.read(limits.BLOCK_BYTES).decode(errors="replace")
        if failed or "] PLAINTEXT " not in said:
            raise self._refusal(said)
        plain.seek(0)
        return plain

    def _open_keyring(self) -> gnupg.Keyring:
        if not self._keyring:
            self._key = self._key_source() if self._key_source else None
            if not self._key and not gnupg.is_installed():
                raise refusal("FILE-017", f"{_NO_KEY} Install GnuPG too.")
            self._keyring = self._stack.enter_context(gnupg.keyring(self._key or PgpKey()))
        return self._keyring

    def _take_output(self, gpg: subprocess.Popen[bytes], message: BinaryIO, out: BinaryIO) -> None:
        assert gpg.stdout
        output, taken = select.poll(), 0
        output.register(gpg.stdout, select.POLLIN)
        while output.poll(1000 * limits.MAX_PGP_SILENCE_SECONDS):
            if not (block := os.read(gpg.stdout.fileno(), limits.BLOCK_BYTES)):
                return
            # gpg shares this descriptor, so its offset says how much gpg has taken.
            before, taken = taken, os.lseek(message.fileno(), 0, os.SEEK_CUR)
            self._budget.unpack(len(block), taken - before, limits.MAX_PACKING_RATIO)
            out.write(block)
        raise PastLimitError(
            "The OpenPGP message gave no data within the limit of "
            f"{limits.MAX_PGP_SILENCE_SECONDS} seconds."
        )

    def _refusal(self, said: str) -> RefusedFileError:
        recipients = re.findall(r"ENC_TO ([0-9A-F]{16})", said)
        is_symmetric = "NEED_PASSPHRASE_SYM" in said
        if _UNPROTECTED.search(said):
            message = "The OpenPGP message has no integrity check (MDC). Ask its sender for one."
        elif (recipients or is_symmetric) and not self._key:
            message = _NO_KEY
        elif is_symmetric and "] PLAINTEXT " not in said:
            message = (
                "The OpenPGP message is corrupt, or the passphrase in pgp_connection is not its."
            )
        elif _BAD_PASSPHRASE.search(said):
            message = "The passphrase in pgp_connection does not unlock the OpenPGP key."
        elif recipients and "DECRYPTION_KEY" not in said and "NO_SECKEY" in said:
            message = (
                f"The file is encrypted with OpenPGP to the key {' or '.join(recipients[:5])}, "
                "which pgp_connection does not hold."
            )
        else:
            message = (
                "The OpenPGP message is broken: it is corrupt, truncated (cut short), or only a "
                "signature. Fetch it again, in binary mode."
            )
        return refusal("FILE-017", message)


def _is_text(file: BinaryIO) -> bool:
    """A binary message may hold an armored one, uncompressed."""
    start = file.read(3)
    file.seek(0)
    return start[0] < 0x80 or start == b"\xef\xbb\xbf"


def check_key(key: PgpKey) -> str:
    """Says what the key is, once a message to each of its secret keys has been opened."""
    with gnupg.keyring(key) as keyring:
        fingerprints = keyring.secret_keys()
        for fingerprint in fingerprints:
            message = keyring.run("--encrypt", "--recipient", fingerprint)
            if message.returncode:
                raise UsageError(
                    f"Nobody can encrypt to the OpenPGP key {fingerprint}: it has expired, is "
                    "revoked, or can only sign. Files already encrypted to it still open."
                )
            if keyring.run("--decrypt", given=message.stdout).returncode:
                raise UsageError(f"The passphrase does not unlock the OpenPGP key {fingerprint}.")
    if not fingerprints:
        return "a passphrase, for files that are encrypted to no key"
    return f"{counted(len(fingerprints), 'secret key')}: {', '.join(fingerprints)}"
