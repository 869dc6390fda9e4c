"""The formats that a home knows: Clearday's own, then the firm's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home
from clearday.core.problems import DefinitionError, Problem
from clearday.layouts.model import Edition, Format


@dataclass(frozen=True)
class Catalogue:
    formats: Mapping[str, Format]
    problems: tuple[Problem, ...] = ()
    paths: Mapping[str, Path] = field(default_factory=dict)
    """Of the firm's formats."""

    @staticmethod
    @cache
    def built_in() -> "Catalogue":
        catalogue = Catalogue({})._with(built_in_files(), is_extension=False)
        if catalogue.problems:
            raise CleardayError("\n".join(map(str, catalogue.problems)))
        return catalogue

    @staticmethod
    def of_home(home: Home) -> "Catalogue":
        """Reads the home's files anew, so a process that lives long sees them change."""
        return Catalogue.built_in().extended(home.extensions / "formats")

    def extended(self, folder: Path) -> "Catalogue":
        """With the formats in a folder, which need not exist. They replace none of these."""
        try:
            paths = format_files(folder)
        except OSError as error:
            problem = Problem(folder, None, f"The folder cannot be read: {error.strerror}.")
            return replace(self, problems=(*self.problems, problem))
        return self._with(paths, is_extension=True)

    def get(self, name: str) -> Format:
        self.check_not_faulty(name)
        if name not in self.formats:
            raise UsageError(f"Unknown format {name!r}. Choose from {', '.join(self.formats)}.")
        return self.formats[name]

    def edition_of(self, format_name: str, edition_name: str | None) -> Edition:
        """That of a stored file. A firm may have renamed it since."""
        format_ = self.get(format_name)
        return format_.edition(edition_name) or format_.latest

    def service_of(self, name: str | None) -> str | None:
        return self.formats[name].service if name and name in self.formats else None

    def with_header_of(self, name: str) -> list[str]:
        """It and any others that a file with no records may as well be of."""
        header = self.formats[name].latest.header_signature
        alike = [one for one, it in self.formats.items() if it.latest.header_signature == header]
        return alike if header else [name]

    def check_names(self, format: str | None, edition: str | None) -> None:
        """Raises unless the format exists and has the edition. With no format, any may have it."""
        named = [self.get(format)] if format else self.formats.values()
        if edition and not any(each.edition(edition) for each in named):
            known = (f"{f.name} has {', '.join(e.name for e in f.editions)}" for f in named)
            raise UsageError(f"Unknown edition {edition!r}: {'; '.join(known)}.")

    def check_not_faulty(self, name: str) -> None:
        """Raises the mistake that keeps the format of this name out, if there is one."""
        for problem in self.problems:
            if name not in self.formats and format_name(problem.path) == name:
                raise UsageError(f"The format {name} has a mistake. {problem}")

    def _with(self, paths: Iterable[Path], *, is_extension: bool) -> "Catalogue":
        # Every command imports this module, and most read no layout.
        from clearday.layouts.loading import read_format

        found, problems, own = dict(self.formats), list(self.problems), dict(self.paths)
        for path in paths:
            name = format_name(path)
            try:
                found[name] = read_format(path, name, found.values(), is_extension=is_extension)
                own |= {name: path} if is_extension else {}
            except DefinitionError as error:
                problems.append(Problem(path, error.line, error.cause))
        return Catalogue(found, tuple(problems), own)


def built_in_files() -> list[Path]:
    return sorted(Path(__file__).parent.glob("formats/*/*.toml"), key=format_name)


def format_files(folder: Path) -> list[Path]:
    return sorted(filter(_is_meant_as_format, folder.iterdir())) if folder.is_dir() else []


def format_name(path: Path) -> str:
    return path.name.lower().removesuffix(".txt").removesuffix(".toml")


def _is_meant_as_format(path: Path) -> bool:
    """Notepad adds `.txt` unseen; a Mac and some editors leave hidden files beside the real."""
    return path.name.lower().endswith((".toml", ".toml.txt")) and not path.name.startswith(".")


def formats() -> Mapping[str, Format]:
    """Clearday's own."""
    return Catalogue.built_in().formats


def get_format(name: str) -> Format:
    """One of Clearday's own."""
    return Catalogue.built_in().get(name)
