"""Reads one of a firm's files of edits, or says on which line it is wrong."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from string import Template
from typing import Any

import yaml
from pydantic import ValidationError

from clearday.core.errors import UsageError
from clearday.core.problems import DefinitionError
from clearday.core.saved_text import read_definition
from clearday.core.text import did_you_mean
from clearday.layouts import Catalogue, Format, Layout
from clearday.layouts.model import UNKNOWN
from clearday.quality.edits.declarations import Edit, Lookup, Subject
from clearday.quality.sql.predicates import predicates_of, selects

_OURS_ALONE = re.compile(r"(FILE|RECORD|TABLE)-")


def edit_files(folder: Path) -> list[Path]:
    """Notepad adds `.txt` unseen."""
    return sorted(
        path
        for path in (folder.iterdir() if folder.is_dir() else ())
        if re.fullmatch(r"[^.].*\.ya?ml(\.txt)?", path.name, re.IGNORECASE)
    )


def formats_named_in(path: Path, catalogue: Catalogue) -> tuple[str, ...]:
    """Of a file that may not parse: any format whose name stands after `formats`, or is its own."""
    text = ""
    with suppress(DefinitionError):
        text = read_definition(path)
    stated = re.findall(r"format\w*\W*(.*(?:\n\s*- [\w-]+ *$)*)", text, re.MULTILINE)
    words = set(re.findall(r"[\w-]+", " ".join([*stated, path.name]).lower()))
    return tuple(name for name in catalogue.formats if name in words)


def read_subject(path: Path, catalogue: Catalogue, earlier: Sequence[Subject]) -> Subject:
    document = _Document(read_definition(path))
    try:
        subject = Subject.model_validate(document.stated(path))
    except ValidationError as error:
        raise document.explained(error) from None
    try:
        formats = [catalogue.get(name) for name in subject.formats]
    except UsageError as error:
        raise DefinitionError(str(error), document.line_of("formats")) from None
    _check_adds_only(subject, formats, earlier, document)
    layouts = [
        layout
        for format_ in formats
        for edition in format_.editions
        for layout in edition.staged_layouts
    ]
    parts: list[Edit | Lookup] = [*subject.lookups, *subject.edits]
    for part in parts:
        _check_scope(part, subject, layouts)
    for edit in subject.edits:
        _check_edit(edit, subject, earlier, [layout for layout in layouts if edit.covers(layout)])
    return subject


class _Document:
    """YAML whose values are all text, and know their lines."""

    def __init__(self, text: str) -> None:
        try:
            self._root = yaml.compose(text, yaml.BaseLoader)
            self._values = yaml.load(text, yaml.BaseLoader)
        except (yaml.YAMLError, RecursionError) as error:
            mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", error)
            hint = " Indent with blanks, not tabs." * ("\\t" in str(problem))
            raise DefinitionError(
                f"This is not YAML: {problem}.{hint}", mark.line + 1 if mark else None
            ) from None
        if not isinstance(self._values, dict) or not isinstance(self._values.get("edits"), list):
            raise DefinitionError("Expected the keys formats and edits, the latter a list.", 1)

    def stated(self, path: Path) -> dict[str, Any]:
        stated: dict[str, Any] = {"title": path.stem, **self._values, "path": path}
        for key in ("edits", "lookups"):
            if isinstance(parts := stated.get(key), list):
                for number, part in enumerate(parts):
                    if not isinstance(part, dict):
                        cause = f"Each of the {key} must have keys and values."
                        raise DefinitionError(cause, self.line_of(key, number))
                    part["line"] = self.line_of(key, number)
        return stated

    def line_of(self, *keys: str | int) -> int:
        """Of as much of the path as there is."""
        node, line = self._root, 0
        for key in keys:
            if isinstance(node, yaml.MappingNode):
                found = [(name, value) for name, value in node.value if name.value == key]
            elif isinstance(node, yaml.SequenceNode) and isinstance(key, int):
                found = [(item, item) for item in node.value[key : key + 1]]
            else:
                break
            if not found:
                break
            line, node = found[-1][0].start_mark.line, found[-1][1]
        return line + 1

    def explained(self, error: ValidationError) -> DefinitionError:
        problems = error.errors()
        # A misspelt key also leaves the right one missing.
        problem = next((one for one in problems if one["type"] == "extra_forbidden"), problems[0])
        key = next((part for part in reversed(problem["loc"]) if isinstance(part, str)), "")
        if problem["type"] == "extra_forbidden":
            known = {*Subject.model_fields, *Edit.model_fields, *Lookup.model_fields}
            cause = _unknown("key", key, known - {key, "line", "path"})
        elif problem["type"] == "missing":
            cause = f"The key {key} is missing."
        elif problem["type"] == "value_error":
            cause = f"{problem['msg'].removeprefix('Value error, ')}."
        else:
            cause = f"{key}: {problem['msg'].replace('valid tuple', 'list, such as [a, b]')}."
        return DefinitionError(cause, self.line_of(*problem["loc"]))


def _unknown(noun: str, name: str, known: Iterable[str]) -> str:
    return f"There is no {noun} {name!r} here.{did_you_mean(name, known)}"


def _check_adds_only(
    subject: Subject, formats: list[Format], earlier: Sequence[Subject], document: _Document
) -> None:
    ours = {edit.id for one in earlier if not one.path for edit in one.edits}
    for edit in subject.edits:
        if edit.id in ours or _OURS_ALONE.match(edit.id):
            cause = f"The id {edit.id} is Clearday's, and an extension replaces nothing."
            raise DefinitionError(f"{cause} To relax an edit, see [[rules]].", edit.line)
    taken = {name for one in earlier if {*one.formats} & {*subject.formats} for name in one.terms}
    for name in taken & subject.terms.keys():
        raise DefinitionError(f"The term {name} is taken.", document.line_of("terms", name))
    if subject.normalised and not all(format_.is_extension for format_ in formats):
        cause = "normalised would change what Clearday's own edits see. Use a term."
        raise DefinitionError(cause, document.line_of("normalised"))


def _check_scope(part: Edit | Lookup, subject: Subject, layouts: list[Layout]) -> None:
    for noun, stated, known in (
        ("format", part.formats, set(subject.formats)),
        ("edition", part.editions, {layout.edition_name for layout in layouts}),
        ("record type", part.records, {layout.name for layout in layouts}),
    ):
        for name in set(stated) - known:
            choices = ", ".join(sorted(known))
            raise DefinitionError(f"There is no {noun} {name!r}. Choose from {choices}.", part.line)


def _check_edit(
    edit: Edit, subject: Subject, earlier: Sequence[Subject], layouts: list[Layout]
) -> None:
    """An edit passes over a record type that lacks its fields, which would hide a misspelling."""
    if edit.outcome == "refuse" or (edit.outcome == "drop") != (edit.records == (UNKNOWN,)):
        cause = "The outcome must be reject, warn or normalise; for records [unknown], drop."
        raise DefinitionError(cause, edit.line)
    if edit.across_files:
        raise DefinitionError("across_files is for Clearday's own edits. Use a model.", edit.line)
    fields = [field for layout in layouts for field in layout.fields.values()]
    names = {field.name for field in fields}
    for selector in (*edit.each, *edit.but):
        if not any(selects([selector], field) for field in fields):
            raise DefinitionError(_unknown("field", selector, names), edit.line)
    for name in {*(name for name in edit.fields if not Template(name).get_identifiers())} - names:
        raise DefinitionError(_unknown("field", name, names), edit.line)
    alone = subject.model_copy(update={"edits": (edit,)})
    terms = [one.model_copy(update={"edits": ()}) for one in earlier]
    try:
        is_used = [predicates_of(layout, [*terms, alone]) for layout in layouts]
    except (KeyError, ValueError, StopIteration) as error:
        raise DefinitionError(_unknown("field", "".join(error.args), names), edit.line) from None
    if edit.has_test and not any(is_used):
        raise DefinitionError(f"No record type has all the fields of {edit.id}.", edit.line)
