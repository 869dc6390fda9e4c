"""Turns the declared edits into SQL conditions on one record type."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from string import Template

from clearday.layouts import Field, Layout
from clearday.quality.edits import wording
from clearday.quality.edits.declarations import Edit, Subject
from clearday.quality.sql import vocabulary


@dataclass(frozen=True)
class Fault:
    """One way to break an edit."""

    fields: tuple[Field, ...]
    condition: str
    reads: frozenset[str]
    """The fields that the condition depends on."""


@dataclass(frozen=True)
class Predicate:
    """An edit as it applies to one record type. A record gets one finding for all its faults."""

    edit: Edit
    message: str
    faults: tuple[Fault, ...]

    @property
    def condition(self) -> str:
        return any_of(fault.condition for fault in self.faults)


def any_of(conditions: Iterable[str]) -> str:
    return " or ".join(f"({condition})" for condition in conditions)


def predicates_of(layout: Layout, subjects: Sequence[Subject]) -> tuple[Predicate, ...]:
    """In the order declared. An edit is left out where the layout lacks its fields."""
    predicates = []
    own = [
        subject
        for subject in subjects
        if layout.format_name in subject.formats
        and layout.edition_name in (subject.editions or [layout.edition_name])
    ]
    for edit in (edit for subject in own for edit in subject.edits):
        if edit.has_test and edit.covers(layout):
            by_message: dict[str, list[Fault]] = {}
            for message, fault in _faults(edit, layout, own):
                by_message.setdefault(message, []).append(fault)
            predicates += [
                Predicate(edit, text, tuple(faults)) for text, faults in by_message.items()
            ]
    return tuple(predicates)


def _faults(edit: Edit, layout: Layout, subjects: Sequence[Subject]) -> Iterator[tuple[str, Fault]]:
    fields = layout.fields
    exempt = (*edit.but, "kind:as_supplied")  # an echo of rejected input may hold anything
    tested = [f for f in fields.values() if selects(edit.each, f) and not selects(exempt, f)]
    targets: Sequence[Field | None] = tested if edit.each else (None,)
    for field in targets:
        own = {"field": field.name} if field else {}
        names = [*own.values(), *(Template(name).substitute(own) for name in edit.fields)]
        if not fields.keys() >= set(names):
            continue
        stated = Template(_condition(edit)).safe_substitute(own)
        stated = vocabulary.with_terms(stated, subjects)
        reads = frozenset(re.findall(r"\w+", stated)).intersection(fields)
        named = tuple(fields[name] for name in names)
        message = wording.message(edit, field) if field else edit.message or ""
        yield message, Fault(named, vocabulary.as_sql(stated, layout), reads)


def selects(selectors: Iterable[str], field: Field) -> bool:
    return any(s == f"kind:{field.kind}" or fnmatchcase(field.name, s) for s in selectors)


def _condition(edit: Edit) -> str:
    tests = [
        edit.required and "blank($field)",
        edit.readable and "unreadable($field)",
        edit.one_of and f"$field not in ({_listed(edit.one_of)})",
        edit.fails_if,
    ]
    cases = [f"{name} in ({_listed(codes)})" for name, codes in edit.when.items()]
    return " and ".join([*cases, f"({any_of(test for test in tests if isinstance(test, str))})"])


def _listed(codes: Iterable[str]) -> str:
    return ", ".join("'{}'".format(code.replace("'", "''")) for code in codes)
