"""The Airflow DAGs of a Clearday home: the same pipeline, on a schedule and on demand."""

from clearday.airflow.dag import clearday_dag

# Each share takes two connections, of which PostgreSQL allows 100 by default.
scheduled = clearday_dag("clearday", max_shares=15, is_paused_upon_creation=False)

# `clearday run` executes this one itself. It is paused, so a scheduler leaves its runs alone.
# Its tasks run one at a time, so `load` starts its own readers in place of shares.
manual = clearday_dag(
    "clearday_manual",
    max_shares=0,
    schedule=None,
    default_args={"retries": 0, "max_side_readers": 3},
    is_paused_upon_creation=True,
)
