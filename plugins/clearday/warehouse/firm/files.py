"""The models, YAML and macros in a home's `extensions/`."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from clearday.core import resources
from clearday.core.extension_files import read_texts
from clearday.core.home import Home
from clearday.core.problems import Problem

ITEMS_PREFIX = "action_items__"
STAGED_PREFIX = "staged__"


@dataclass(frozen=True)
class FirmFiles:
    root: Path
    texts: dict[Path, str]
    unusable: list[Problem]
    """Files that are not among `texts`."""

    @property
    def models(self) -> dict[str, Path]:
        """By name, whether they can be used or not."""
        paths = [*(problem.path for problem in self.unusable), *self.texts]
        return {path.stem: path for path in paths if self.is_model(path)}

    @property
    def digest(self) -> str:
        texts = [(self.in_project(path), text) for path, text in self.texts.items()]
        unusable = [(self.in_project(one.path), one.cause) for one in self.unusable]
        return hashlib.sha256(repr((texts, unusable)).encode()).hexdigest()

    def is_model(self, path: Path) -> bool:
        return _is_model(self.root, path)

    def in_project(self, path: Path) -> str:
        """What dbt calls the file."""
        return path.relative_to(self.root).with_suffix(path.suffix.lower()).as_posix()

    def find(self, in_project: str) -> Path | None:
        return next((path for path in self.texts if self.in_project(path) == in_project), None)


def firm_files(home: Home) -> FirmFiles:
    root = home.extensions
    texts, unusable = read_texts(root / "models", (".sql", ".yml", ".yaml", ".md"))
    macros, unusable_macros = read_texts(root / "macros", (".sql", ".yml", ".yaml"))
    taken: dict[str, Path] = {}
    for path in [path for path in texts if _is_model(root, path)]:
        first = taken.setdefault(path.stem, path)
        if cause := _fault_of_name(path.stem, None if first == path else first.relative_to(root)):
            unusable.append(Problem(path, None, f"{cause} Rename this file."))
            del texts[path]
    return FirmFiles(root, texts | macros, unusable + unusable_macros)


def _is_model(root: Path, path: Path) -> bool:
    return path.suffix.lower() == ".sql" and path.is_relative_to(root / "models")


def _fault_of_name(name: str, namesake: Path | None) -> str | None:
    if name in resources.mart_names():
        return f"{name} is one of Clearday's marts, which a model cannot replace."
    if name.startswith(STAGED_PREFIX):
        return f"Names that start with {STAGED_PREFIX} are Clearday's."
    if not re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
        return "A model's name is letters, digits and underscores, and starts with no digit."
    return f"{namesake} has the same name." if namesake else None
