"""The programs that `clearday up` keeps running. supervisord restarts any that dies."""

import configparser
import io
import os
import shlex
import subprocess
import sys
import time
import urllib.request
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from clearday.core.errors import CleardayError
from clearday.core.home import Home, write_atomically
from clearday.core.ports import free_port

_STOP_SECONDS = 30
_START_SECONDS = 300


class PortTakenError(CleardayError):
    """Between the choice of a free port and a service's start, another program took it."""


@dataclass(frozen=True)
class Service:
    name: str
    command: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict)
    """Added to this process's. All services see it, and it is never written to disk."""
    health_url: str | None = None
    seconds_to_stop: int = 10
    """Then it is killed."""


class Services:
    def __init__(self, home: Home) -> None:
        self._home = home
        self._folder = home.root / "services"

    def is_running(self) -> bool:
        return any(process.pid == self._session() for process in self._processes())

    def names(self) -> set[str]:
        """Those of the services that are running."""
        parser = configparser.RawConfigParser()
        if self.is_running():
            parser.read(self._folder / "supervisord.conf", encoding="utf-8")
        return {name.removeprefix("program:") for name in parser.sections()} - {"supervisord"}

    def port(self, name: str, preferred: int) -> int:
        """The same from one start to the next, unless another program has taken it."""
        port = self.last_port(name, preferred)
        if name not in self.names():
            port = free_port(port)
            write_atomically(self._port_file(name), str(port).encode())
        return port

    def last_port(self, name: str, preferred: int) -> int:
        path = self._port_file(name)
        return int(path.read_text()) if path.exists() else preferred

    def _port_file(self, name: str) -> Path:
        return self._home.folder("services") / f"{name}.port"

    def start(self, services: Sequence[Service]) -> None:
        """Returns once every service that has a health address itself answers there."""
        configuration = self._home.folder("services") / "supervisord.conf"
        write_atomically(configuration, self._configuration(services).encode())
        environment = dict(os.environ)
        for service in services:
            environment |= service.environment
        supervisor = subprocess.Popen(
            [sys.executable, "-m", "supervisor.supervisord", "-c", configuration],
            cwd=self._folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        write_atomically(self._folder / "session", str(supervisor.pid).encode())
        deadline = time.monotonic() + _START_SECONDS
        for service in services:
            while service.health_url and not _answers(service.health_url):
                if supervisor.poll() is not None or time.monotonic() > deadline:
                    self.stop()
                    raise CleardayError(f"{service.name} did not start. See {self._log(service)}.")
                time.sleep(0.5)
            if service.health_url and not self._listens_on(urlsplit(service.health_url).port):
                self.stop()
                raise PortTakenError(f"Another program answers at {service.health_url}.")

    def stop(self) -> bool:
        """Whether anything ran. Also ends what a killed supervisord has left behind."""
        members = self._processes()
        everything = _with_children(members)
        # supervisord stops its programs in good order; without it, each is asked in turn.
        for process in [one for one in members if one.pid == self._session()] or members:
            with suppress(psutil.NoSuchProcess):
                process.terminate()
        deadline = time.monotonic() + _STOP_SECONDS
        while any(map(_is_alive, members)) and time.monotonic() < deadline:
            time.sleep(0.1)
        for process in filter(_is_alive, everything):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        return bool(members)

    def _listens_on(self, port: int | None) -> bool:
        for process in _with_children(self._processes()):
            with suppress(psutil.Error):
                for socket in process.net_connections("tcp"):
                    if socket.status == psutil.CONN_LISTEN and socket.laddr.port == port:
                        return True
        return False

    def _session(self) -> int | None:
        path = self._folder / "session"
        return int(path.read_text()) if path.is_file() else None

    def _processes(self) -> list[psutil.Process]:
        """The session's number alone is not enough: after a reboot it may be another program's."""
        session, found = self._session(), []
        for process in psutil.process_iter() if session else ():
            with suppress(OSError, psutil.Error):
                if os.getsid(process.pid) == session and self._folder.samefile(process.cwd()):
                    found.append(process)
        return found

    def _log(self, service: Service) -> Path:
        return self._home.folder("logs") / f"{service.name}.log"

    def _configuration(self, services: Sequence[Service]) -> str:
        rotated = {"logfile_maxbytes": "10MB", "logfile_backups": "2"}
        sections = {
            "supervisord": {
                "nodaemon": "true",
                "nocleanup": "true",  # or it deletes other supervisords' temporary logs
                "logfile": "../logs/supervisord.log",
                **rotated,
            }
        }
        for service in services:
            sections[f"program:{service.name}"] = {
                "command": shlex.join(service.command).replace("%", "%%"),
                "autorestart": "true",
                "startretries": "1000000",  # the database may be away for hours
                "stopwaitsecs": str(service.seconds_to_stop),
                "killasgroup": "true",
                "redirect_stderr": "true",
                "stdout_logfile": f"../logs/{self._log(service).name}",
            } | {f"stdout_{name}": value for name, value in rotated.items()}
        parser, text = configparser.RawConfigParser(), io.StringIO()
        parser.read_dict(sections)
        parser.write(text)
        return text.getvalue()


def _with_children(processes: list[psutil.Process]) -> set[psutil.Process]:
    everything = set(processes)
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            everything.update(process.children(recursive=True))
    return everything


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _answers(url: str) -> bool:
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        without_proxy.open(url, timeout=5).close()
    except OSError:
        return False
    return True
