"""Polling leaves thousands of task logs and rows a day in the home's Airflow. This removes them."""

import shutil
import subprocess
import sys
from datetime import UTC, datetime, timedelta

from clearday.core.home import Home

KEPT_FOR = timedelta(days=14)
_TABLES = (
    *("dag_run", "task_instance", "xcom", "log", "job", "asset_event"),
    # Celery expires its results only under `celery beat`, which Airflow does not run.
    *("celery_taskmeta", "celery_tasksetmeta"),
)


def remove_old_runs(home: Home) -> None:
    cutoff = datetime.now(UTC) - KEPT_FOR
    logs = home.folder("airflow") / "logs"
    for folder in (*logs.glob("dag_id=*/run_id=*"), *logs.glob("dag_processor/????-??-??")):
        if folder.stat().st_mtime < cutoff.timestamp():
            shutil.rmtree(folder)
    # A task may not reach Airflow's tables itself.
    clean = ["db", "clean", "--yes", "--skip-archive", "--clean-before-timestamp", str(cutoff)]
    tables = ["--tables", ",".join(_TABLES), "--error-on-cleanup-failure"]
    subprocess.run([sys.executable, "-m", "clearday", "airflow", *clean, *tables], check=True)
