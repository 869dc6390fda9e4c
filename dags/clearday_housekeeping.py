"""Verifies what is stored, and keeps the home's Airflow from growing without end."""

from airflow.sdk import DAG, task

from clearday.airflow.housekeeping import remove_old_runs
from clearday.airflow.operators import VerifyOperator
from clearday.core.home import Home

with DAG(
    "clearday_housekeeping",
    schedule="0 17 * * *",
    description="Verifies a portion of what is stored, and removes runs more than two weeks old.",
    is_paused_upon_creation=False,
    tags=["clearday"],
):

    @task
    def tidy() -> None:
        remove_old_runs(Home.from_environment())

    tidy()
    VerifyOperator(task_id="verify")
