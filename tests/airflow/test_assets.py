"""Each warehouse in one Airflow has assets of its own."""

import pytest

from tests.support.connections import airflow_hooks  # noqa: F401

pytestmark = pytest.mark.usefixtures("airflow_hooks")


def test_a_second_dag_shares_no_asset_and_the_first_keeps_the_released_names():
    from clearday.airflow.dag import clearday_dag, mart_asset

    def outlets(dag):
        return [outlet for task in dag.tasks for outlet in task.outlets]

    def names(dag):
        return {name for one in outlets(dag) for name in (one.name, getattr(one, "uri", one.name))}

    first, second = clearday_dag("clearing"), clearday_dag("trial", asset_prefix="trial")

    released = {"clearday.fct_findings", "clearday://marts/fct_findings", "clearday.extensions"}
    assert released <= names(first)
    assert names(first).isdisjoint(names(second))
    assert mart_asset("fct_findings") in outlets(first)
    assert mart_asset("fct_findings", "trial") in outlets(second)
    with pytest.raises(ValueError, match="asset_prefix"):
        clearday_dag("trial", asset_prefix="a/b")
