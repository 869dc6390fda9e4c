"""Whom the server runs as. PostgreSQL refuses to run as root."""

import os
import pwd
import secrets
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self

import platformdirs

from clearday.core.home import write_atomically

# Looks like an ordinary user to PostgreSQL, while its files still belong to root.
_DISGUISE = ("unshare", "--user", "--map-user=1000", "--map-group=1000")
_SHARED_FOLDER = Path("/var/lib/clearday")


@dataclass(frozen=True)
class ServerAccount:
    folder: Path
    """Holds the server's data."""
    programs: Path
    """Where PostgreSQL is installed if the machine has none."""
    other_user: pwd.struct_passwd | None = None

    @classmethod
    def recorded_in(cls, own_folder: Path) -> Self:
        pointer = own_folder / "location"
        if pointer.exists():
            return cls(Path(pointer.read_text()), _SHARED_FOLDER, _unprivileged_user())
        return cls(own_folder, platformdirs.user_cache_path("clearday"))

    @classmethod
    def choose(cls, own_folder: Path) -> Self:
        """Where containers forbid the disguise, root's server runs as another user. That user may
        not be able to reach the home, so the data goes elsewhere and the home names the place."""
        is_new = not any((own_folder / name).exists() for name in ("data", "location"))
        if is_new and os.geteuid() == 0 and not _can_disguise():
            _SHARED_FOLDER.mkdir(exist_ok=True)
            _SHARED_FOLDER.chmod(0o755)
            elsewhere = _SHARED_FOLDER / secrets.token_hex(8)
            write_atomically(own_folder / "location", os.fsencode(elsewhere))
        account = cls.recorded_in(own_folder)
        account.make_private(account.folder)
        return account

    def make_private(self, folder: Path) -> None:
        """Makes a folder that only the server's user can enter, or fails if another has made it."""
        folder.mkdir(mode=0o700, exist_ok=True)
        owner = self.other_user.pw_uid if self.other_user else os.geteuid()
        found = folder.lstat()
        if folder.is_symlink() or found.st_uid not in (owner, os.geteuid()):
            raise PermissionError(0, "belongs to another user", str(folder))
        if self.other_user:
            os.chown(folder, owner, self.other_user.pw_gid)

    def run(self, command: list[str | Path], data: Path, log: IO[bytes]) -> bool:
        user = self.other_user
        disguise = _DISGUISE if os.geteuid() == 0 and not user else ()
        # The data folder goes by environment, as pg_ctl passes its arguments through a shell.
        environment = {"PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C", "PGDATA": data}
        done = subprocess.run(
            [*disguise, *command],
            env={name: str(value) for name, value in environment.items()},
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            user=user.pw_uid if user else None,
            group=user.pw_gid if user else None,
            extra_groups=[] if user else None,
        )
        return done.returncode == 0


def _can_disguise() -> bool:
    try:
        return subprocess.run([*_DISGUISE, "true"], capture_output=True).returncode == 0
    except FileNotFoundError:
        return False


def _unprivileged_user() -> pwd.struct_passwd:
    try:
        return pwd.getpwnam("postgres")
    except KeyError:
        return pwd.getpwnam("nobody")
