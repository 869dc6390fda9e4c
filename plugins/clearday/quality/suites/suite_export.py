"""Clearday's edits as suites that Great Expectations runs with no code of ours.

Each is a suite on `fct_files`. Its expectations look for the records of those files that break
an edit.
"""

import re
from functools import cached_property
from typing import Any

from great_expectations.core import ExpectationSuite
from great_expectations.expectations.core.unexpected_rows_expectation import (
    UnexpectedRowsExpectation,
)
from psycopg import sql

from clearday.layouts import Layout
from clearday.quality.batch import Batch
from clearday.quality.edits.rulebook import Rulebook
from clearday.quality.lists.outside_data import OutsideData
from clearday.quality.plan import PlannedPredicate, plan
from clearday.settings import Settings
from clearday.warehouse.areas import LIVE

_BATCH = "<batch>"


class _FilesOfTheBatch(Batch):
    @cached_property
    def feeds(self) -> dict[int, str | None]:
        return {0: None}  # any files, of no feed

    @property
    def scope(self) -> str:
        return (
            "load_id in (select load_id from ledger.files "
            f"where status = 'loaded' and edition = {sql.quote(self.edition.name)} "
            f"and file_id in (select file_id from {_BATCH} as batch))"
        )

    @cached_property
    def _files(self) -> str:
        return (
            "(select load_id as file_id, load_id, business_date, "
            "date_source is not distinct from 'arrival' as is_date_assumed, "
            "date_source is not distinct from 'name' as is_date_from_name, "
            "participant_id as header_participant_id from ledger.loads) as files"
        )


def exported_suites() -> dict[str, dict[str, Any]]:
    """By a name for a file. They have no overrides, and no edit that needs outside data."""
    rulebook, suites = Rulebook.built_in(), {}
    for format_ in rulebook.catalogue.formats.values():
        for edition in format_.editions:
            batch = _FilesOfTheBatch(LIVE, edition, rulebook.of(edition), (), OutsideData())
            for layout in edition.staged_layouts:
                if predicates := plan(batch, layout, Settings()):
                    suites[f"{layout.table_name}.{edition.name}"] = ExpectationSuite(
                        f"{format_.name} {layout.name}, edition {edition.name}",
                        [_expectation(batch, layout, predicate) for predicate in predicates],
                        meta={"mart": "fct_files"},
                        notes=layout.title,
                    ).to_json_dict()
    return suites


def _expectation(
    batch: Batch, layout: Layout, predicate: PlannedPredicate
) -> UnexpectedRowsExpectation:
    query = (
        f"select load_id, record_number from ({batch.query(layout)}) as staged "
        f"where {predicate.condition}"
    )
    # The library fills in braces, and SQLAlchemy then takes `:word` for a parameter.
    query = query.replace("{", "{{").replace("}", "}}").replace(_BATCH, "{batch}")
    return UnexpectedRowsExpectation(
        unexpected_rows_query=re.sub(r"(?<![:\w\\]):(?=\w)", r"\\:", query),
        description=f"{predicate.edit.id} ({predicate.outcome}): {predicate.message}",
        meta={"rule": predicate.edit.id},
    )
