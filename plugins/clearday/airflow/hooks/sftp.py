"""A folder on an SFTP server as a source, with a connection of Airflow's SFTP provider."""

import posixpath
import stat
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import paramiko

from clearday.pipeline.feeds.source import (
    BrokenConnectionError,
    Entry,
    SourceError,
    UnreadableFileError,
)
from clearday.pipeline.paths import is_hidden

with warnings.catch_warnings():
    # The provider imports asyncssh, which we never use. It would say this five times a poll.
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from clearday.airflow.hooks.ssh import Login

# Unbounded, paramiko asks for the whole file at once and holds the answers in memory.
_REQUESTS_IN_FLIGHT = 64


class SftpSource:
    """A host key that is neither the connection's nor in `known_hosts` is rejected."""

    def __init__(self, connection_id: str, folder: str, timeout_seconds: float) -> None:
        self._folder = folder.removeprefix("~").lstrip("/") if folder[0] == "~" else folder
        self._login, self._timeout = Login(connection_id), timeout_seconds
        self._client = paramiko.SSHClient()
        self._sftp: paramiko.SFTPClient | None = None

    def list_files(self, subfolders: bool) -> Iterator[Entry]:
        with self._session() as sftp:
            try:
                yield from self._walk(sftp, "", subfolders, set())
            except (FileNotFoundError, PermissionError) as error:
                raise SourceError(f"Cannot list the folder: {error.strerror}.") from None
            except UnicodeDecodeError:
                raise SourceError("A file's name there is not UTF-8. Rename it.") from None

    def download(self, entry: Entry, target: Path) -> bool:
        with self._session() as sftp, target.open("wb") as copy:
            path = self._remote(entry.path)
            try:
                size = sftp.getfo(path, copy, max_concurrent_prefetch_requests=_REQUESTS_IN_FLIGHT)
                return size == entry.size and _version(sftp.stat(path)) == entry.version
            except FileNotFoundError:
                # Some mailboxes remove a file once it has been read: ours is then the only copy.
                return 0 < copy.tell() == entry.size
            except OSError as error:
                if sftp.sock.closed:
                    raise
                cause = error.strerror or error
                raise UnreadableFileError(f"Cannot copy {entry.path}: {cause}.") from None

    def close(self) -> None:
        self._client.close()
        self._client, self._sftp = paramiko.SSHClient(), None

    def _remote(self, path: str) -> str:
        return posixpath.join(self._folder or ".", path)

    def _walk(
        self, sftp: paramiko.SFTPClient, folder: str, subfolders: bool, seen: set[str]
    ) -> Iterator[Entry]:
        if subfolders:  # links are followed, and may lead in a circle
            if (real := sftp.normalize(self._remote(folder))) in seen:
                return
            seen.add(real)
        # Page by page, so that a long listing is not taken for a hang. Reading further ahead
        # would mix the pages up with the answers to the other requests made here.
        for listed in sftp.listdir_iter(self._remote(folder), read_aheads=1):
            name, found = listed.filename, listed
            path = posixpath.join(folder, name)
            if stat.S_ISLNK(listed.st_mode or 0):
                try:
                    found = sftp.stat(self._remote(path))
                except FileNotFoundError:
                    continue
            if stat.S_IFMT(found.st_mode or 0) in (stat.S_IFREG, 0):  # a server may omit the type
                yield Entry(
                    path=path,
                    size=found.st_size or 0,
                    modified_at=datetime.fromtimestamp(found.st_mtime or 0, UTC),
                    version=_version(found),
                )
            elif subfolders and stat.S_ISDIR(found.st_mode or 0) and not is_hidden(name):
                yield from self._walk(sftp, path, subfolders, seen)

    @contextmanager
    def _session(self) -> Iterator[paramiko.SFTPClient]:
        try:
            if not self._sftp:
                self._login.connect(self._client, self._timeout)
                self._sftp = self._client.open_sftp()
            yield self._sftp
        except (OSError, EOFError, paramiko.SSHException, paramiko.SFTPError) as error:
            raise self._explain(error) from None

    def _explain(self, error: Exception) -> SourceError:
        server = f"{self._login.remote_host}:{self._login.port}"
        if isinstance(error, paramiko.BadHostKeyException):
            return SourceError(
                f"The host key of {server} is not the expected one: it is now "
                f"{error.key.fingerprint}. Ask the server's owner before you change host_key."
            )
        if "not found in known_hosts" in str(error):
            return SourceError(
                f"The host key of {server} is unknown. Get it from the server's owner, and put "
                "it in the connection's extra host_key or in ~/.ssh/known_hosts."
            )
        if isinstance(error, paramiko.ssh_exception.IncompatiblePeer):
            return SourceError(
                f"{server} offers no algorithm that can be used: {error}. Old ones such as SHA-1 "
                "and DSA are not supported. Ask the server's owner for current ones."
            )
        if isinstance(error, FileNotFoundError | PermissionError) and error.filename:
            return SourceError(f"Cannot use {error.filename}: {error.strerror}.")
        # Not tried again: servers lock an account after a few wrong passwords.
        if self._is_login_problem(error):
            return SourceError(
                f"{server} refused the login of {self._login.username}. "
                "Check the connection's login, and its password or key."
            )
        return BrokenConnectionError(f"The connection to {server} failed: {error or 'closed'}.")

    def _is_login_problem(self, error: Exception) -> bool:
        """Paramiko raises only its last attempt's error, when the server may have hung up."""
        transport = self._client.get_transport()
        if transport and transport.auth_handler:
            return not transport.auth_handler.is_authenticated()
        return any(words in str(error).lower() for words in ("authentication", " key"))


def _version(found: paramiko.SFTPAttributes) -> str:
    return f"{found.st_size} {found.st_mtime}"
