import os
import sys

import typer

CONTEXT_SETTINGS = {
    "allow_extra_args": True,
    "ignore_unknown_options": True,
    "help_option_names": [],
}
# As `python -m airflow`, but for the searches for garbage that take much of its start and end.
_PROGRAM = (
    "import atexit, gc; gc.set_threshold(50_000); atexit.register(gc.freeze); "
    "from airflow.__main__ import main; main()"
)


def airflow(context: typer.Context) -> None:
    """Run one of Airflow's own commands on this home's Airflow."""
    from clearday.airflow.environment import configure_airflow, configure_sign_in
    from clearday.airflow.metadata import migrate_airflow
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    configure_airflow(warehouse)
    migrate_airflow(warehouse)
    configure_sign_in()
    sys.stdout.flush()
    os.execv(sys.executable, [sys.executable, "-c", _PROGRAM, *context.args])
