"""The Great Expectations class that every edit is an instance of."""

from typing import Any, ClassVar

import sqlalchemy as sa
from great_expectations.core.metric_domain_types import MetricDomainTypes
from great_expectations.core.metric_function_types import MetricPartialFunctionTypes
from great_expectations.execution_engine.execution_engine import ExecutionEngine
from great_expectations.execution_engine.sqlalchemy_execution_engine import (
    SqlAlchemyExecutionEngine,
)
from great_expectations.expectations.expectation import BatchExpectation
from great_expectations.expectations.metrics.metric_provider import metric_partial
from great_expectations.expectations.metrics.table_metric_provider import TableMetricProvider

_FAILING = "table.failing_record_count"


class FailingRecordCount(TableMetricProvider):
    """An aggregate, so that Great Expectations bundles a whole suite into one scan."""

    metric_name = _FAILING
    value_keys = ("fails_if",)

    @metric_partial(
        engine=SqlAlchemyExecutionEngine,
        partial_fn_type=MetricPartialFunctionTypes.AGGREGATE_FN,
        domain_type=MetricDomainTypes.TABLE,
    )
    def _sqlalchemy(
        cls, metric_domain_kwargs: dict[str, Any], metric_value_kwargs: dict[str, Any], **_: Any
    ) -> tuple[sa.ColumnElement[int], dict[str, Any], dict[str, Any]]:
        count = f"count(*) filter (where {metric_value_kwargs['fails_if']})"
        return sa.literal_column(count), metric_domain_kwargs, {}


class ExpectRecordsToPassEdit(BatchExpectation):
    """Expect no record to meet a SQL condition. The result holds counts, and never a value."""

    fails_if: str

    metric_dependencies: ClassVar[tuple[str, ...]] = (_FAILING,)
    success_keys: ClassVar[tuple[str, ...]] = ("fails_if",)

    def _validate(
        self,
        metrics: dict[str, Any],
        runtime_configuration: dict[str, Any] | None = None,
        execution_engine: ExecutionEngine[Any] | None = None,
    ) -> dict[str, Any]:
        return {"success": metrics[_FAILING] == 0, "result": {"observed_value": metrics[_FAILING]}}
