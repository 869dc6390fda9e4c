"""One home's Superset: its metadata, its login and its server."""

import hashlib
import json
import os
import sys
from pathlib import Path
from typing import NoReturn

from clearday.core import progress
from clearday.core.home import Home, write_atomically
from clearday.core.services import Service
from clearday.dashboards.bundle import bundle_files, database_uri
from clearday.dashboards.declarations import load_dashboards
from clearday.dashboards.installation import (
    METADATA,
    RUNTIME,
    Installation,
    install,
    superset_environment,
)
from clearday.warehouse import Warehouse
from clearday.warehouse.access import tried_reader_parameters

SERVICE = "superset"
DEFAULT_PORT = 8088
USER = "admin"
_PASSWORD = "superset-password"


def login_password(home: Home) -> str:
    return home.secret(_PASSWORD)


def password_file(home: Home) -> Path:
    return home.folder("secrets") / _PASSWORD


def superset_service(port: int) -> Service:
    # Going through the command starts the database again whenever the service restarts.
    command = [sys.executable, "-m", "clearday", "dashboards", "--serve", "--port", str(port)]
    return Service(SERVICE, command, health_url=f"http://127.0.0.1:{port}/health")


def prepare(warehouse: Warehouse, desk: str) -> Installation:
    """Does whatever is still to do before Superset can show the dashboards."""
    uri = database_uri(tried_reader_parameters(warehouse))
    installation = install()
    import_bundle(installation, warehouse.home, bundle_files(load_dashboards(), uri, desk))
    return installation


def import_bundle(installation: Installation, home: Home, files: dict[str, str]) -> None:
    folder = home.folder("superset")
    metadata, imported = folder / METADATA, folder / "imported"
    request = json.dumps({"user": USER, "password": login_password(home), "files": files})
    inputs = installation.folder.name, request, (RUNTIME / "manage.py").read_text()
    fingerprint = hashlib.sha256(repr(inputs).encode()).digest()
    with home.lock("superset"):
        if metadata.exists() and imported.exists() and imported.read_bytes() == fingerprint:
            return
        progress.report("Importing the dashboards")
        imported.unlink(missing_ok=True)
        if not metadata.exists():
            write_atomically(metadata, installation.empty_metadata.read_bytes())
        installation.manage(_environment(home), request)
        write_atomically(imported, fingerprint)


def become_server(installation: Installation, home: Home, host: str, port: int) -> NoReturn:
    """Replaces this process, so that signals go straight to the server."""
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    options = ["--bind", address, "--threads", "8", "--timeout", "120", "--no-control-socket"]
    # Otherwise a browser's idle connections hold up a stop for half a minute.
    options += ["--graceful-timeout", "3"]
    command = [str(installation.python), "-I", "-m", "gunicorn", *options]
    os.chdir(home.folder("superset"))
    os.execve(command[0], [*command, "superset.app:create_app()"], _environment(home))


def _environment(home: Home) -> dict[str, str]:
    return superset_environment(home.folder("superset"), home.secret("superset-key", length=64))
