"""A service of `clearday up`: starts a run as soon as a file has come into the inbox."""

import time

from clearday.airflow.environment import configure_airflow
from clearday.airflow.metadata import migrate_airflow
from clearday.pipeline.feeds.inbox import InboxWatch
from clearday.warehouse import open_warehouse

_DAG_ID = "clearday"
_LOOK_SECONDS = 1
_SHARE_OF_A_CORE = 0.02
"""A full inbox is looked at less often."""
_SECONDS_BETWEEN_RUNS = 5


def main() -> None:
    warehouse = open_warehouse()
    configure_airflow(warehouse)
    migrate_airflow(warehouse)
    # Only now that its settings are made, but before a file has to wait for it.
    from airflow.api.common.trigger_dag import trigger_dag
    from airflow.exceptions import DagNotFound
    from airflow.models.dagrun import DagRun
    from airflow.utils.state import DagRunState
    from airflow.utils.types import DagRunTriggeredByType

    def start_run() -> bool:
        """Runs must not pile up while the DAG is busy or paused."""
        if DagRun.find(dag_id=_DAG_ID, state=DagRunState.QUEUED):
            return False
        try:
            trigger_dag(
                _DAG_ID,
                conf={"unattended": True},
                triggered_by=DagRunTriggeredByType.CLI,
                triggering_user_name="inbox",
            )
        except DagNotFound:  # it has not been parsed yet
            return False
        return True

    inbox = InboxWatch(warehouse.home)
    while True:
        before = time.process_time()
        has_news = inbox.has_news()
        pause = max(_LOOK_SECONDS, (time.process_time() - before) / _SHARE_OF_A_CORE)
        if has_news and start_run():
            inbox.told()
            pause = max(pause, _SECONDS_BETWEEN_RUNS)
        time.sleep(pause)


if __name__ == "__main__":
    main()
