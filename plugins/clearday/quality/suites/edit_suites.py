"""Runs a record type's predicates as a Great Expectations suite, inside PostgreSQL."""

from dataclasses import dataclass

import great_expectations as gx
import sqlalchemy as sa
from great_expectations.core import ExpectationValidationResult
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.datasource.fluent.postgres_datasource import PostgresDatasource
from great_expectations.expectations.core.expect_table_row_count_to_be_between import (
    ExpectTableRowCountToBeBetween,
)
from great_expectations.validator.exception_info import ExceptionInfo

from clearday.core.errors import CleardayError
from clearday.layouts import Layout
from clearday.quality.plan import PlannedPredicate
from clearday.quality.suites.expectation import ExpectRecordsToPassEdit
from clearday.warehouse import Connection


@dataclass(frozen=True)
class SuiteRun:
    layout: Layout
    records_seen: int
    failed: list[PlannedPredicate]


def borrowing_source(connection: Connection) -> PostgresDatasource:
    """Holds nothing on disk, and borrows its connection, so it never sees a password."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    source = PostgresDatasource(
        name="warehouse",
        connection_string="postgresql+psycopg://borrowed@borrowed/",  # names the dialect only
        kwargs={"creator": lambda: connection, "poolclass": sa.StaticPool},
    )
    return context.data_sources.add_postgres(datasource=source)


class SuiteRunner:
    def __init__(self, connection: Connection) -> None:
        self._source = borrowing_source(connection)

    def run(self, layout: Layout, query: str, predicates: list[PlannedPredicate]) -> SuiteRun:
        name = f"{layout.format_name} {layout.name}"
        expectations = [
            ExpectRecordsToPassEdit(
                fails_if=predicate.condition,
                description=f"{predicate.edit.id} ({predicate.outcome}): {predicate.message}",
                meta={"predicate": number},
            )
            for number, predicate in enumerate(predicates)
        ]
        if name in self._source.get_asset_names():  # from a batch that is tried again by halves
            self._source.delete_asset(name)
        asset = self._source.add_query_asset(name, query)
        batch = asset.add_batch_definition_whole_table("new files").get_batch()
        row_count = ExpectTableRowCountToBeBetween(min_value=1, description="Records validated.")
        result = batch.validate(gx.ExpectationSuite(name, [row_count, *expectations]))
        # Broken SQL comes back as a failed expectation with no count. That is never a finding.
        counts = {}
        for outcome in result.results:
            if "observed_value" not in outcome.result or not outcome.expectation_config:
                raise CleardayError(f"The edits of {name} could not run: {cause_of_error(outcome)}")
            counts[outcome.expectation_config.meta.get("predicate")] = outcome.result[
                "observed_value"
            ]
        failed = [predicate for number, predicate in enumerate(predicates) if counts[number]]
        return SuiteRun(layout, counts[None], failed)


def cause_of_error(outcome: ExpectationValidationResult) -> str:
    """The first line only: the rest is the whole query."""
    details = outcome.exception_info or {}
    by_metric = [info for info in details.values() if isinstance(info, ExceptionInfo)]
    message = by_metric[0].exception_message if by_metric else details.get("exception_message")
    return str(message).strip().split("\n")[0]
