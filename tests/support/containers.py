"""Files in containers, made by the standard library and by the real gpg."""

import bz2
import gzip
import io
import lzma
import subprocess
import tarfile
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path

PASSPHRASE = "correct hörse battery"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    """A member's key is its name or its `ZipInfo`."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name) if type(name) is str else name, content, method)
    return buffer.getvalue()


def tarred(members, format=tarfile.PAX_FORMAT):
    """A member is its bytes, or a dict of `TarInfo`'s attributes with any bytes as `content`."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", format=format) as archive:
        for name, member in members.items():
            stated = dict(member) if isinstance(member, dict) else {"content": member}
            content, info = stated.pop("content", b""), tarfile.TarInfo(name)
            for attribute, value in {"size": len(content), **stated}.items():
                setattr(info, attribute, value)
            archive.addfile(info, io.BytesIO(content))
    return buffer.getvalue()


ARCHIVES = {"zip": zipped, "tar": tarred}
PACKERS = {
    "gzip": lambda content: gzip.compress(content, mtime=0),
    "bzip2": lambda content: bz2.compress(content, 1),
    "xz": lambda content: lzma.compress(content, preset=0),
    "zip": lambda content: zipped({"day.dat": content}),
    "tar": lambda content: tarred({"day.dat": content}),
}


def packed(content, packing):
    """`packing` names the layers from the inside out, as "tar.gzip"."""
    for layer in packing.split(".") if packing else ():
        content = PACKERS[layer](content)
    return content


class Gpg:
    def __init__(self, folder):
        self._folder = folder

    def run(self, *arguments, given=b"", passphrase=PASSPHRASE):
        options = ["--homedir", self._folder, "--batch", "--pinentry-mode=loopback"]
        command = ["gpg", *options, "--s2k-count=65536", "--passphrase", passphrase, *arguments]
        return subprocess.run(command, input=given, capture_output=True, check=True).stdout

    def new_key(self, name, algorithm="future-default", passphrase=PASSPHRASE):
        """Gives the secret key, armored."""
        self.run("--quick-gen-key", name, algorithm, "default", "never", passphrase=passphrase)
        return self.run("--armor", "--export-secret-keys", name, passphrase=passphrase)


@contextmanager
def real_gpg():
    # Not under pytest's folder: the path of the agent's socket must be short.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Path(folder, "gpg-agent.conf").write_text("s2k-count 65536\n")
        try:
            yield Gpg(folder)
        finally:
            subprocess.run(["gpgconf", "--homedir", folder, "--kill", "all"], check=True)
