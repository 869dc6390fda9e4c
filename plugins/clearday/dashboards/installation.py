"""Superset's own Python environment, which all of a user's homes share.

Superset needs older versions of SQLAlchemy and pandas than Airflow does, so it cannot be in ours.
"""

import hashlib
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from uv import find_uv_bin

from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.core.home import file_lock

RUNTIME = Path(__file__).parent / "runtime"
METADATA = "superset.db"
_REQUIREMENTS = RUNTIME / "requirements.txt"
_PYTHONS = ("3.12", "3.11")
# Settings meant for another Superset, and the warehouse owner's password, must not reach it.
_INHERITED = (
    *("HOME", "LANG", "LC_ALL", "LD_LIBRARY_PATH", "PATH", "TMPDIR", "TZ"),
    *("SSL_CERT_DIR", "SSL_CERT_FILE"),  # for sslrootcert=system
)


@dataclass(frozen=True)
class Installation:
    folder: Path

    @property
    def python(self) -> Path:
        return self.folder / "bin" / "python"

    @property
    def empty_metadata(self) -> Path:
        """What each home starts from. It has no user or secret, and is the last thing written."""
        return self.folder / METADATA

    def is_complete(self) -> bool:
        return self.empty_metadata.exists() and self.python.exists()

    def manage(self, environment: Mapping[str, str], request: str) -> None:
        command = (self.python, "-I", RUNTIME / "manage.py")
        _run(command, "Cannot set Superset up", self.folder, environment, request)


def superset_environment(state_folder: Path, secret_key: str) -> dict[str, str]:
    return {name: os.environ[name] for name in _INHERITED if name in os.environ} | {
        "SUPERSET_CONFIG_PATH": str(RUNTIME / "config.py"),
        "SUPERSET_HOME": str(state_folder),
        "SUPERSET_SECRET_KEY": secret_key,
    }


def install() -> Installation:
    """Writes nothing once Superset is there, so an image's copy may be read-only."""
    cache = platformdirs.user_cache_path("clearday")
    pins = hashlib.sha256(_REQUIREMENTS.read_bytes()).hexdigest()[:8]
    installation = Installation(cache / f"superset-{pins}")
    if installation.is_complete():
        return installation
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with file_lock(cache / "superset.lock"):
            if not installation.is_complete():
                _install_packages(installation)
                _prepare_metadata(installation)
    except OSError as error:
        raise CleardayError(
            f"Cannot install Superset in {cache}: {error.strerror}. "
            "XDG_CACHE_HOME can name another folder."
        ) from error
    return installation


def _install_packages(installation: Installation) -> None:
    folder, uv = installation.folder, find_uv_bin()
    python = _supported_python()
    progress.report(f"Installing Superset in {folder} (once; about 800 MB)")
    shutil.rmtree(folder, ignore_errors=True)
    for arguments in (
        ["venv", "--python", python, str(folder)],
        ["pip", "sync", "--python", str(installation.python), _REQUIREMENTS.name],
    ):
        _run([uv, "--quiet", *arguments], "Cannot install Superset", RUNTIME)


def _supported_python() -> str:
    ours = "{}.{}".format(*sys.version_info)
    if ours in _PYTHONS:
        return sys.executable
    for version in _PYTHONS:
        find = [find_uv_bin(), "python", "find", "--no-project", "--no-python-downloads", version]
        if found := subprocess.run(find, capture_output=True, text=True).stdout.strip():
            return found
    raise CleardayError(
        f"Superset needs Python {' or '.join(_PYTHONS)}, and Clearday runs on {ours}. "
        f"Install one beside it, for example with `uv python install {_PYTHONS[0]}`."
    )


def _prepare_metadata(installation: Installation) -> None:
    progress.report("Preparing Superset")
    with tempfile.TemporaryDirectory(dir=installation.folder) as scratch:
        installation.manage(superset_environment(Path(scratch), secrets.token_hex()), "null")
        Path(scratch, METADATA).replace(installation.empty_metadata)


def _run(
    command: Sequence[str | Path],
    failure: str,
    folder: Path,
    environment: Mapping[str, str] | None = None,
    standard_input: str = "",
) -> None:
    done = subprocess.run(
        command, cwd=folder, env=environment, input=standard_input, capture_output=True, text=True
    )
    if done.returncode:
        last_words = done.stderr.strip().splitlines()[-6:] or [f"Exit status {done.returncode}."]
        raise CleardayError("\n".join([f"{failure}:", *last_words]))
