"""Has PostgreSQL look over a firm's edits, on empty tables, before any file depends on them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import psycopg

from clearday.core.problems import Problem
from clearday.layouts import Edition
from clearday.ledger.loads import Load
from clearday.quality.batch import Batch
from clearday.quality.edits.declarations import Subject
from clearday.quality.edits.rulebook import Rulebook
from clearday.quality.lists.outside_data import OutsideData
from clearday.quality.sql import vocabulary
from clearday.quality.sql.predicates import predicates_of
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import TEMPORARY
from clearday.warehouse.staging_tables import create_table

_NO_FILE = Load(load_id=0, file_id=0, business_date=date.min)


def tried_rulebook(warehouse: Warehouse) -> Rulebook:
    """The home's edits, less the files that have a mistake of any kind."""
    rulebook = Rulebook.of_home(warehouse.home, warehouse.catalogue)
    if not any(subject.path for subject in rulebook.subjects):
        return rulebook
    with warehouse.connect() as connection:
        OutsideData.empty().copy_to(connection)
        for subject in filter(lambda one: one.path, rulebook.subjects):
            # Those after it may have mistakes of their own.
            so_far = rulebook.subjects[: rulebook.subjects.index(subject) + 1]
            if problem := _first_problem(connection, replace(rulebook, subjects=so_far)):
                rulebook = rulebook.without(subject, problem)
    return rulebook


def _first_problem(connection: Connection, rulebook: Rulebook) -> Problem | None:
    subject = rulebook.subjects[-1]
    assert subject.path
    formats = map(rulebook.catalogue.get, subject.formats)
    for edition in (one for format_ in formats for one in format_.editions if subject.is_for(one)):
        with connection.transaction(force_rollback=True):
            for layout in edition.staged_layouts:
                connection.execute(create_table(TEMPORARY, layout))
            line = None
            try:
                for line, query in _queries(rulebook, subject, edition):  # noqa: B007
                    connection.execute(f"{query} limit 0".encode(), binary=True)  # one statement
            except psycopg.Error as error:
                if connection.closed:
                    raise
                said = filter(None, [f"{error.diag.message_primary}.", error.diag.message_hint])
                return Problem(subject.path, line, f"PostgreSQL says: {' '.join(said)}")
            except KeyError as error:
                return Problem(subject.path, line, f"There is no record type or field {error}.")
    return None


def _queries(
    rulebook: Rulebook, subject: Subject, edition: Edition
) -> Iterator[tuple[int | None, str]]:
    subjects = rulebook.of(edition)
    batch = Batch(TEMPORARY, edition, subjects, [_NO_FILE], OutsideData.empty())
    line = subject.lookups[0].line if subject.lookups else None
    for number, layout in enumerate(edition.staged_layouts):
        yield line, "select"  # so that a lookup which cannot be spelt out has its line
        records = f"({batch.query(layout)}) as records"
        # A table refuses two columns of one name, which no edit could then use.
        yield line, f"create temporary table trial_{number} as select * from {records}"
        for predicate in predicates_of(layout, subjects):
            if predicate.edit in subject.edits:
                yield predicate.edit.line, "select"
                stated = vocabulary.with_terms(predicate.edit.found or "null", subjects)
                found = vocabulary.as_sql(stated, layout)
                yield (
                    predicate.edit.line,
                    f"select ({found})::text from {records} where {predicate.condition}",
                )
        for edit in subject.edits:
            if edit.falls_with and edit.covers(layout):
                yield edit.line, f"select {edit.falls_with} from {records}"
