"""The Airflow DAGs of a Clearday home: the same pipeline, on a schedule and on demand."""

from clearday.airflow.dag import clearday_dag

scheduled = clearday_dag("clearday", is_paused_upon_creation=False)

# `clearday run` executes this one itself. It is paused, so a scheduler leaves its runs alone.
manual = clearday_dag(
    "clearday_manual", schedule=None, default_args={"retries": 0}, is_paused_upon_creation=True
)
