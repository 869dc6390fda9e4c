"""The edits that a home knows: Clearday's own, then the firm's."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from clearday.core.home import Home
from clearday.core.problems import DefinitionError, Problem
from clearday.layouts import Catalogue, Edition
from clearday.quality.edits.declarations import Edit, Subject, subjects
from clearday.quality.edits.firm_edits import edit_files, formats_named_in, read_subject
from clearday.quality.edits.implied_edits import implied_subject


@dataclass(frozen=True)
class Rulebook:
    catalogue: Catalogue
    subjects: tuple[Subject, ...]
    left_out: dict[Problem, tuple[str, ...]] = field(default_factory=dict)
    """Each file with a mistake, and the formats that it seems to be for."""

    @classmethod
    def built_in(cls) -> Self:
        return cls(Catalogue.built_in(), subjects())

    @classmethod
    def of_home(cls, home: Home, catalogue: Catalogue) -> Self:
        """As far as can be told without a database: see `trial`."""
        found, left_out = list(subjects()), {}
        for path in edit_files(home.extensions / "expectations"):
            try:
                found.append(read_subject(path, catalogue, found))
            except DefinitionError as error:
                problem = Problem(path, error.line, error.cause)
                left_out[problem] = formats_named_in(path, catalogue)
        return cls(catalogue, tuple(found), left_out)

    @property
    def edits(self) -> list[Edit]:
        editions = [one for format_ in self.catalogue.formats.values() for one in format_.editions]
        implied = [self.of(one)[-1] for one in editions if one.is_extension]
        return [edit for subject in (*self.subjects, *implied) for edit in subject.edits]

    def of(self, edition: Edition) -> tuple[Subject, ...]:
        own = tuple(subject for subject in self.subjects if subject.is_for(edition))
        return (*own, implied_subject(edition, own)) if edition.is_extension else own

    def without(self, subject: Subject, problem: Problem) -> Self:
        others = tuple(one for one in self.subjects if one is not subject)
        return replace(self, subjects=others, left_out=self.left_out | {problem: subject.formats})

    def paths_for(self, format_name: str) -> list[Path]:
        """The firm's files of edits that apply to a format."""
        return [one.path for one in self.subjects if one.path and format_name in one.formats]

    def problems_for(self, format_name: str) -> list[Problem]:
        return [problem for problem, formats in self.left_out.items() if format_name in formats]
