"""`clearday dbt`."""

import typer

from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.errors import UsageError

CONTEXT_SETTINGS = {
    "allow_extra_args": True,
    "ignore_unknown_options": True,
    "allow_interspersed_args": False,  # so that `run --help` is dbt's
}


def dbt(context: typer.Context) -> None:
    """Run dbt on your own models: run, build, show. test, compile and docs cover Clearday's too."""
    from clearday.pipeline.build import provide_marts
    from clearday.warehouse import open_warehouse
    from clearday.warehouse.firm.by_hand import require_allowed, run_by_hand

    require_allowed(context.args)
    with progress.listening(note):
        warehouse = open_warehouse()
        provide_marts(warehouse)
        run = run_by_hand(warehouse, context.args)
    if type(run.error).__name__ == "DbtUsageException":
        raise UsageError(str(run.error))
    for problem in run.problems:
        note(f"clearday: {problem}")
    if not run.success:
        raise typer.Exit(1)
