"""What the operators share: finding the warehouse, and saying why a step failed."""

from abc import abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from airflow.sdk import BaseOperator, Context
from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException

from clearday.airflow.hooks.warehouse import warehouse_conninfo
from clearday.core import stopping
from clearday.core.errors import BusyError, CleardayError, describe
from clearday.core.home import Home
from clearday.ledger import ownership
from clearday.settings import Settings, load_settings
from clearday.warehouse import Warehouse, open_warehouse

FAILURE = "failure"
"""The XCom key of a failed step's cause, exit code and kind of error."""
GAVE_WAY = "gave_way"
"""The XCom key of a step that was skipped because another run was at it."""


class StepOperator(BaseOperator):
    """One step of the pipeline. It asks the ledger what is left to do, so it may run at any time.

    :param warehouse_conn_id: a PostgreSQL connection. Without it, `CLEARDAY_DATABASE_URL`, else
        the home's embedded server.
    :param home: the folder of settings and archive. Without it, `CLEARDAY_HOME`.
    :param gives_way: in a scheduled run, skip rather than wait if another run is at this step.
    """

    template_fields: Sequence[str] = ("warehouse_conn_id", "home")

    def __init__(
        self,
        *,
        warehouse_conn_id: str | None = None,
        home: str | None = None,
        gives_way: bool = False,
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs)
        self.warehouse_conn_id = warehouse_conn_id
        self.home = home
        self.gives_way = gives_way

    def execute(self, context: Context) -> Any:
        from clearday.pipeline.steps import FilesFailedError

        stopping.stop_on_sigterm()  # Airflow has just put its own handler in place of ours
        try:
            home = self._home()
            return self._run_step(self._warehouse(home), load_settings(home), context)
        except AirflowSkipException:
            raise
        except BusyError as error:
            context["ti"].xcom_push(GAVE_WAY, True)
            raise AirflowSkipException(str(error)) from None
        except Exception as error:
            exit_code = error.exit_code if isinstance(error, CleardayError) else 1
            failure = {"cause": describe(error), "exit_code": exit_code}
            context["ti"].xcom_push(FAILURE, failure | {"kind": type(error).__name__})
            if isinstance(error, FilesFailedError):  # the ledger retries them; others need not wait
                raise AirflowFailException(str(error)) from error
            raise

    def on_kill(self) -> None:
        """For a SIGTERM just before `execute`. After a timeout, the step has already ended."""
        if not stopping.is_stopping_on_sigterm():
            stopping.stop()

    def _waits(self, context: Context) -> bool:
        """A run that the desk starts must not hold a place that the next poll needs."""
        run = context["dag_run"]
        is_unattended = run.run_type == "scheduled" or (run.conf or {}).get("unattended")
        return not (self.gives_way and is_unattended)

    @abstractmethod
    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> Any:
        """Gives ids or counts, never rows."""

    def _home(self) -> Home:
        return Home(Path(self.home).resolve()) if self.home else Home.from_environment()

    def _warehouse(self, home: Home) -> Warehouse:
        conn_id = self.warehouse_conn_id
        warehouse = open_warehouse(home, warehouse_conninfo(conn_id) if conn_id else None)
        with warehouse.connect() as connection:
            ownership.require_own(connection, home, needs_archive=False)
        return warehouse
