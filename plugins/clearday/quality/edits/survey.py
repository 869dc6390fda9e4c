"""A firm's own formats and edits, and what is wrong with any of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from clearday.core.problems import Problem
from clearday.core.text import counted
from clearday.layouts.catalogue import format_files
from clearday.ledger import firm_tables
from clearday.quality.edits.firm_edits import edit_files
from clearday.quality.edits.trial import tried_rulebook
from clearday.warehouse import Warehouse


@dataclass(frozen=True)
class Extension:
    kind: str
    name: str
    path: Path
    summary: str


@dataclass(frozen=True)
class Survey:
    extensions: list[Extension]
    problems: list[Problem]


def survey_definitions(warehouse: Warehouse) -> Survey:
    """It needs neither dbt nor Great Expectations, so every run does it."""
    folder, catalogue = warehouse.home.extensions, warehouse.catalogue
    if not folder.is_dir():
        return Survey([], [])
    found, problems = [], list(catalogue.problems)
    with warehouse.connect() as connection:
        for name, path in catalogue.paths.items():
            format_ = catalogue.formats[name]
            summary = f"{format_.title}: {counted(len(format_.details), 'record type')}"
            if len(format_.editions) > 1:
                summary += f", editions {', '.join(one.name for one in format_.editions)}"
            found.append(Extension("format", name, path, summary))
            if drift := firm_tables.drift(connection, format_):
                problems.append(Problem(path, None, str(drift)))
    rulebook = tried_rulebook(warehouse)
    for subject in rulebook.subjects:
        if subject.path:
            summary = f"{counted(len(subject.edits), 'edit')} on {', '.join(subject.formats)}"
            found.append(Extension("edits", subject.path.stem, subject.path, summary))
    return Survey(found, [*problems, *rulebook.left_out, *_strays(folder)])


_FOLDERS = {".toml": "formats", ".yml": "expectations", ".yaml": "expectations"}
_FOLDERS |= {".sql": "models", ".json": "suites"}


def _strays(folder: Path) -> Iterator[Problem]:
    """A definition in the wrong place would else be passed over without a word."""
    used = {*format_files(folder / "formats"), *edit_files(folder / "expectations")}
    for path in sorted({*folder.glob("*"), *folder.glob("*/*")} - used):
        parts = path.relative_to(folder).parts
        belongs_in = _FOLDERS.get(path.suffix.lower())
        is_read_elsewhere = parts[0] in ("models", "macros", belongs_in)
        if belongs_in and not is_read_elsewhere and not any(part.startswith(".") for part in parts):
            yield Problem(path, None, f"Nothing reads it here. Move it to {folder / belongs_in}.")
