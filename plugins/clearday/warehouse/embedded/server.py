"""Creates, starts and stops the server, whatever state a killed command left it in."""

import hashlib
import re
import shlex
import shutil
import signal
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
from tenacity import Retrying, retry_if_not_result, stop_after_delay, wait_fixed

from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.core.home import Home, write_atomically
from clearday.core.ports import free_port, is_free
from clearday.warehouse.embedded.account import ServerAccount
from clearday.warehouse.embedded.binaries import find_binaries

_OWNER = _DATABASE = "clearday"
_PATIENCE_SECONDS = 600  # crash recovery may replay gigabytes
_TUNING = {
    "shared_buffers": "512MB",
    "maintenance_work_mem": "256MB",
    "wal_buffers": "64MB",
    "max_wal_size": "4GB",
    "max_connections": "200",
    "random_page_cost": "1.1",
    # Containers give /dev/shm only 64 MB, which a parallel join outgrows.
    "dynamic_shared_memory_type": "sysv",
    # Ends the query of a killed command, which would otherwise keep its locks until it finished.
    "client_connection_check_interval": "1s",
    "log_checkpoints": "off",
    "log_error_verbosity": "terse",  # details quote rows, which hold account numbers
}
_ACCESS_RULES = f"""\
# The socket's folder is private. Over TCP, only a role with a password gets in: not the owner.
local all all trust
host {_DATABASE} all 127.0.0.1/32 scram-sha-256
"""


class EmbeddedServer:
    def __init__(self, home: Home) -> None:
        self._home = home
        self._folder = home.root / "postgres"

    def start(self) -> dict[str, str]:
        """Starts the server unless it runs, and gives the owner's connection parameters."""
        if not self._answers(_DATABASE):
            self._home.folder("postgres")
            with self._home.lock("postgres"):
                self._bring_up()
        return self._parameters(_DATABASE)

    def stop(self) -> bool:
        """Whether there was a server to stop."""
        if not self._folder.exists():
            return False
        with self._home.lock("postgres"):
            process = self._process()
            if process is None:
                return False
            process.send_signal(signal.SIGINT)  # PostgreSQL's fast shutdown
            _until(lambda: self._process() is None)
            with suppress(OSError):
                self._socket_folder.rmdir()
            return True

    def open_tcp_port(self) -> int:
        """Listens on loopback too, from now on. The first call restarts the server."""
        self.start()
        (self._folder / "listen-on-tcp").touch()
        with self._connect(_DATABASE) as connection:
            is_listening = connection.execute("show listen_addresses").fetchone() != ("",)
        if not is_listening:
            if not is_free(self._port):
                raise CleardayError(
                    f"Port {self._port} is in use. Run `clearday down`, put another number in "
                    f"{self._folder / 'port'} and try again."
                )
            self.stop()
            self.start()
        return self._port

    @property
    def _account(self) -> ServerAccount:
        return ServerAccount.recorded_in(self._folder)

    @property
    def _data(self) -> Path:
        return self._account.folder / "data"

    @property
    def _port(self) -> int:
        return int((self._folder / "port").read_text())

    @property
    def _socket_folder(self) -> Path:
        # A socket's path holds 107 bytes, and libpq splits it on commas.
        beside_data = self._account.folder / "socket"
        if re.fullmatch(r"[\w./-]{1,85}", str(beside_data), re.ASCII):
            return beside_data
        return Path("/tmp") / f"clearday-{hashlib.sha256(bytes(beside_data)).hexdigest()[:16]}"

    def _parameters(self, database: str) -> dict[str, str]:
        host, port = str(self._socket_folder), str(self._port)
        return {"host": host, "port": port, "user": _OWNER, "dbname": database}

    def _connect(self, database: str) -> psycopg.Connection:
        conninfo = psycopg.conninfo.make_conninfo("", **self._parameters(database))
        return psycopg.connect(conninfo, autocommit=True)

    def _answers(self, database: str) -> bool:
        try:
            self._connect(database).close()
        except (FileNotFoundError, NotADirectoryError, psycopg.OperationalError):
            return False
        return True

    def _process(self) -> psutil.Process | None:
        """The server of this data folder. A pid file alone may be stale, or a copied home's."""
        with suppress(OSError, ValueError, psutil.Error):
            process = psutil.Process(
                int((self._data / "postmaster.pid").read_text().split("\n")[0])
            )
            if process.name() == "postgres" and self._data.samefile(process.cwd()):
                return process
        return None

    def _bring_up(self) -> None:
        # A server that is there may still be starting, recovering or shutting down.
        _until(lambda: self._process() is None or self._answers("postgres"))
        if self._process() is None:
            self._launch(ServerAccount.choose(self._folder))
        exists = psycopg.errors.DuplicateDatabase, psycopg.errors.UniqueViolation
        with self._connect("postgres") as connection, suppress(*exists):
            connection.execute(f"create database {_DATABASE}")

    def _launch(self, account: ServerAccount) -> None:
        version_file = self._data / "PG_VERSION"
        version = int(version_file.read_text()) if version_file.exists() else None
        binaries = find_binaries(version, account.programs)
        if version is None:
            self._create_data_folder(account, binaries)
        if not (self._folder / "port").exists():
            write_atomically(self._folder / "port", str(free_port()).encode())
        account.make_private(self._socket_folder)
        on_tcp = (self._folder / "listen-on-tcp").exists() and is_free(self._port)
        options = _TUNING | {
            "port": str(self._port),
            "unix_socket_directories": str(self._socket_folder),
            "listen_addresses": "127.0.0.1" if on_tcp else "",
        }
        arguments = shlex.join(f"--{name}={value}" for name, value in options.items())
        start: list[str | Path] = [binaries / "pg_ctl", "start", "-o", arguments]
        # The sessions of a killed server hold its shared memory until they notice.
        for attempt in Retrying(stop=stop_after_delay(10), wait=wait_fixed(1), reraise=True):
            with attempt:
                for stale in (self._data / "postmaster.pid", *self._socket_folder.glob("*.lock")):
                    if self._process() is None:
                        stale.unlink(missing_ok=True)
                self._run(account, [*start, f"--timeout={_PATIENCE_SECONDS}"], self._data)

    def _create_data_folder(self, account: ServerAccount, binaries: Path) -> None:
        progress.report("Creating the database")
        for abandoned in account.folder.glob("new-*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        # A name of its own, as the initdb of a killed command may still be at work.
        new = Path(tempfile.mkdtemp(prefix="new-", dir=account.folder))
        account.make_private(new)
        options = [f"--username={_OWNER}", "--encoding=UTF8", "--locale=C", "--data-checksums"]
        self._run(account, [binaries / "initdb", *options], new)
        (new / "pg_hba.conf").write_text(_ACCESS_RULES)
        new.rename(self._data)

    def _run(self, account: ServerAccount, command: list[str | Path], data: Path) -> None:
        log = self._home.folder("logs") / "postgres.log"
        with log.open("ab") as file:
            start = file.tell()
            if account.run(command, data, file):
                return
        said = log.read_bytes()[start:].decode(errors="replace")
        cause = re.search(r"(?:FATAL|PANIC|error): +(.*)", said)
        raise CleardayError(
            f"The embedded PostgreSQL did not start: {cause[1] if cause else 'no cause given'}. "
            f"See {log}."
        )


def _until(condition: Callable[[], bool]) -> None:
    def give_up(_: object) -> None:
        raise CleardayError("The embedded PostgreSQL neither answers nor stops.")

    Retrying(
        retry=retry_if_not_result(bool),
        stop=stop_after_delay(_PATIENCE_SECONDS),
        wait=wait_fixed(0.05),
        retry_error_callback=give_up,
    )(condition)
