"""What the operators share: finding the warehouse, and saying why a step failed."""

from abc import abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from airflow.sdk import BaseOperator, Context
from airflow.sdk.exceptions import AirflowSkipException

from clearday.airflow.hooks.warehouse import warehouse_conninfo
from clearday.core.errors import CleardayError, describe
from clearday.core.home import Home
from clearday.settings import Settings, load_settings
from clearday.warehouse import Warehouse, open_warehouse

FAILURE = "failure"
"""The XCom key of a failed step's cause, exit code and kind of error."""


class StepOperator(BaseOperator):
    """One step of the pipeline. It asks the ledger what is left to do, so it may run at any time.

    :param warehouse_conn_id: a PostgreSQL connection. Without it, `CLEARDAY_DATABASE_URL`, else
        the home's embedded server.
    :param home: the folder of settings and archive. Without it, `CLEARDAY_HOME`.
    """

    template_fields: Sequence[str] = ("warehouse_conn_id", "home")

    def __init__(
        self, *, warehouse_conn_id: str | None = None, home: str | None = None, **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.warehouse_conn_id = warehouse_conn_id
        self.home = home

    def execute(self, context: Context) -> Any:
        try:
            home = self._home()
            return self._run_step(self._warehouse(home), load_settings(home), context)
        except AirflowSkipException:
            raise
        except Exception as error:
            exit_code = error.exit_code if isinstance(error, CleardayError) else 1
            failure = {"cause": describe(error), "exit_code": exit_code}
            context["ti"].xcom_push(FAILURE, failure | {"kind": type(error).__name__})
            raise

    @abstractmethod
    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> Any:
        """Gives ids or counts, never rows."""

    def _home(self) -> Home:
        return Home(Path(self.home).resolve()) if self.home else Home.from_environment()

    def _warehouse(self, home: Home) -> Warehouse:
        conn_id = self.warehouse_conn_id
        return open_warehouse(home, warehouse_conninfo(conn_id) if conn_id else None)
