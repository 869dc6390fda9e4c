"""The pipeline as a DAG."""

import os
from datetime import timedelta
from typing import Any

from airflow.sdk import DAG, Param, TriggerRule, chain

from clearday.airflow.operators import (
    BuildOperator,
    CollectOperator,
    ExtendOperator,
    LoadOperator,
    NotifyOperator,
    ReportOperator,
    ValidateOperator,
)
from clearday.airflow.operators.build import DEFAULT_PREFIX, mart_asset
from clearday.airflow.operators.shares import (
    LoadShareOperator,
    ShareOutOperator,
    ValidateShareOperator,
)
from clearday.layouts import formats

__all__ = ["clearday_dag", "mart_asset"]


def clearday_dag(
    dag_id: str = "clearday",
    *,
    warehouse_conn_id: str | None = None,
    home: str | None = None,
    max_shares: int = 3,
    asset_prefix: str = DEFAULT_PREFIX,
    **dag_arguments: Any,
) -> DAG:
    """Polls the feeds every two minutes. Other arguments go to Airflow's `DAG`.

    Up to `max_shares` mapped tasks load and validate a backfill beside the steps themselves.
    A DAG for a second warehouse needs an `asset_prefix` of its own; so does its `mart_asset`.
    """
    arguments: dict[str, Any] = {
        "schedule": timedelta(seconds=int(os.environ.get("CLEARDAY_POLL_SECONDS") or 120)),
        "catchup": False,
        # While one run builds and another loads, a third still collects and checks the deadlines.
        "max_active_runs": 3,
        "default_args": {
            "retries": 1,
            "retry_delay": timedelta(seconds=30),
            "execution_timeout": timedelta(hours=6),  # else a stuck step would never alert
        },
        "description": "Collects clearing files, applies the edits and builds the marts.",
        "doc_md": "People work what this finds on [the desk](/desk/).",
        "tags": ["clearday"],
        "params": _parameters(),
    } | dag_arguments
    # Each step works from the ledger, so what did arrive goes on even if the step before failed.
    shared: dict[str, Any] = {
        "warehouse_conn_id": warehouse_conn_id,
        "home": home,
        "gives_way": True,
        "trigger_rule": TriggerRule.ALL_DONE,
    }
    with DAG(dag_id, **arguments) as dag:
        chain(
            # It retries each feed itself; waiting to retry all would hold up the healthy ones.
            collect := CollectOperator(task_id="collect", retries=0, **shared),
            load := LoadOperator(task_id="load", fails_on_refusal=True, **shared),
            ValidateOperator(task_id="validate", **shared),
            BuildOperator(task_id="build", asset_prefix=asset_prefix, **shared),
            ExtendOperator(task_id="extend", asset_prefix=asset_prefix, **shared),
            ReportOperator(task_id="report", **shared),
            notify := NotifyOperator(task_id="notify", **shared),
        )
        if max_shares:
            share_out = ShareOutOperator(task_id="share_out", most=max_shares, retries=0, **shared)
            loading = LoadShareOperator.partial(task_id="load_share", **shared)
            validating = ValidateShareOperator.partial(task_id="validate_share", **shared)
            chain(collect, share_out, loading.expand(share=share_out.output), notify)
            chain(load, validating.expand(share=share_out.output), notify)
    return dag


def _parameters() -> dict[str, Param]:
    return {
        "paths": Param(
            None, type=["null", "array"], description="Files and folders, instead of the feeds."
        ),
        "business_date": Param(
            None,
            type=["null", "string"],
            format="date",
            description="For files that have no date in their header or name.",
        ),
        "file_format": Param(
            None,
            type=["null", "string"],
            examples=list(formats()),
            description="Overrides recognition by content.",
        ),
        "edition": Param(
            None,
            type=["null", "string"],
            description="Overrides the edition that the date would pick.",
        ),
        "rebuild": Param(False, type="boolean", description="Build every mart from scratch."),
    }
