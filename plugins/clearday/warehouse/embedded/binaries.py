"""Finds PostgreSQL's programs on the machine, or installs conda-forge's."""

import asyncio
import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.core.home import file_lock

OLDEST_VERSION = 15
_INSTALLED_VERSION = 17
_USUAL_PLACES = (
    "usr/lib/postgresql/*/bin",
    "usr/pgsql-*/bin",
    "opt/homebrew/opt/postgresql@*/bin",
    "usr/local/opt/postgresql@*/bin",
)


def find_binaries(version: int | None, install_under: Path) -> Path:
    """The folder of `initdb` and `pg_ctl`. A data folder needs the major version that made it."""
    for folder in _machine_folders():
        found = _major_version(folder)
        if found == version or (version is None and found >= OLDEST_VERSION):
            return folder
    return _install(version or _INSTALLED_VERSION, install_under)


def _machine_folders() -> Iterator[Path]:
    for pattern in _USUAL_PLACES:
        yield from sorted(Path("/").glob(pattern), reverse=True)
    if on_path := shutil.which("pg_ctl"):
        yield Path(on_path).resolve().parent


def _major_version(folder: Path) -> int:
    """0 for a folder that has only the client programs."""
    try:
        said = subprocess.run([folder / "postgres", "-V"], capture_output=True, text=True).stdout
    except OSError:
        return 0
    match = re.search(r"\d+", said)
    return int(match[0]) if match else 0


def _install(version: int, parent: Path) -> Path:
    prefix = parent / f"postgresql-{version}"
    finished = prefix / ".installed"
    parent.mkdir(parents=True, exist_ok=True)
    with file_lock(parent / "install.lock"):
        if not finished.exists():
            progress.report(f"Installing PostgreSQL {version} from conda-forge")
            shutil.rmtree(prefix, ignore_errors=True)
            try:
                asyncio.run(_solve_and_install(version, prefix))
            except Exception as error:  # rattler's errors share no base class
                raise CleardayError(
                    f"Cannot install PostgreSQL {version} from conda-forge ({error}). Install it "
                    "with the system's package manager, or set CLEARDAY_DATABASE_URL."
                ) from error
            finished.touch()
    return prefix / "bin"


async def _solve_and_install(version: int, prefix: Path) -> None:
    import rattler

    records = await rattler.solve(
        [os.environ.get("CLEARDAY_CONDA_CHANNEL") or "conda-forge"],
        [f"postgresql {version}.*"],
        virtual_packages=rattler.VirtualPackage.detect(),
    )
    await rattler.install(records, prefix, show_progress=False)
