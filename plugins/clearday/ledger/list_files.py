"""Where the security master and the firm directory are read from, also after a restore.

A restore writes nothing outside the home. The copy of a list that lay outside stands in for it,
until that is next written.
"""

import shutil
from contextlib import suppress
from pathlib import Path

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.settings import load_settings

SETTINGS = ("security_master", "firm_directory")


def stated_in(home: Home) -> dict[str, str] | None:
    """By setting. None while the settings have a mistake, of which other steps tell."""
    with suppress(UsageError):
        settings = load_settings(home)
        return {name: stated for name in SETTINGS if (stated := getattr(settings, name))}
    return None


def path_of(home: Home, stated: str) -> Path:
    path, stand_in = _own(home, stated), _stand_in(home, stated)
    with suppress(FileNotFoundError):
        if stand_in.stat().st_ctime_ns <= path.stat().st_ctime_ns:
            stand_in.unlink()  # or it would come back whenever the file is away
    return stand_in if stand_in.exists() else path


def put_back(home: Home, stated: str, version: Path, *, is_rewound: bool) -> None:
    """A file that is there stands, but an earlier time does not take today's from elsewhere."""
    path = _own(home, stated)
    is_in_home = path.resolve().is_relative_to(home.root.resolve())
    if path.exists() and (is_in_home or not is_rewound):
        return
    target = path if is_in_home else _stand_in(home, stated)
    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    shutil.copy(version, target)
    if not is_in_home:
        progress.report(f"The backup's {target} stands in for {path}, until that is next written.")


def _own(home: Home, stated: str) -> Path:
    return home.root / Path(stated).expanduser()


def _stand_in(home: Home, stated: str) -> Path:
    return home.root.joinpath("restored", *_own(home, stated).resolve().parts[1:])
