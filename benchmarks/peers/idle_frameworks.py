"""A program that gives Airflow, Great Expectations and dbt each next to nothing to do.

Run as a script, it executes its own DAG, on the home that `CLEARDAY_HOME` names.
"""

import shutil
import sys
from pathlib import Path

from clearday.airflow.environment import configure_airflow
from clearday.warehouse import Warehouse, open_warehouse

_PROFILE = """
idle:
  target: only
  outputs:
    only: {{type: postgres, host: "{host}", port: {port}, user: {user}, password: "",
      dbname: {dbname}, schema: idle}}
"""
_DAG = """
from airflow.sdk import DAG, chain, task

with DAG("idle", schedule=None) as dag:
    chain(*(task(task_id=f"nothing_{number}")(lambda: None)() for number in range(5)))
"""


def prepare(warehouse: Warehouse) -> list[str]:
    """Gives the command to time."""
    project = warehouse.home.folder("idle")
    (project / "models").mkdir(exist_ok=True)
    (project / "models" / "one.sql").write_text("select 1 as one")
    (project / "dbt_project.yml").write_text("{name: idle, profile: idle}")
    (project / "profiles.yml").write_text(_PROFILE.format(**warehouse.parameters))
    (warehouse.home.folder("dags") / "idle.py").write_text(_DAG)
    return [sys.executable, shutil.copy(__file__, str(project))]


def _main() -> None:
    import os
    import runpy

    os.environ |= {"GX_ANALYTICS_ENABLED": "false", "DBT_SEND_ANONYMOUS_USAGE_STATS": "false"}
    warehouse = open_warehouse()
    configure_airflow(warehouse)
    dag = runpy.run_path(str(warehouse.home.folder("dags") / "idle.py"))["dag"]
    assert dag.test(logical_date=None).state == "success"

    import great_expectations as gx
    from great_expectations.expectations.core.expect_column_values_to_not_be_null import (
        ExpectColumnValuesToNotBeNull,
    )

    url = warehouse.sqlalchemy_url().render_as_string(hide_password=False)
    source = gx.get_context(mode="ephemeral").data_sources.add_sql("idle", connection_string=url)
    asset = source.add_query_asset("one", "select 1 as one")
    batch = asset.add_batch_definition_whole_table("all").get_batch()
    assert batch.validate(ExpectColumnValuesToNotBeNull(column="one")).success

    from dbt.cli.main import dbtRunner

    project = str(Path(__file__).parent)
    assert dbtRunner().invoke(["run", "--project-dir", project, "--profiles-dir", project]).success


if __name__ == "__main__":
    _main()
