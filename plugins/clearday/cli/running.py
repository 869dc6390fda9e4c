"""What the commands that run the DAG have in common."""

from collections.abc import Collection, Mapping

import typer

from clearday.airflow.manual_run import advice, run_dag
from clearday.cli.display.run_summary import print_files, print_marts
from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.home import Home
from clearday.ledger import files as ledger
from clearday.quality.overrides import require_known_rules
from clearday.settings import load_settings
from clearday.warehouse import Warehouse, open_warehouse, scalar


def open_for_run() -> Warehouse:
    home = Home.from_environment()
    require_known_rules(load_settings(home))  # a mistake stops the command before any slow work
    with progress.listening(note):
        return open_warehouse(home)


def run_and_summarise(
    warehouse: Warehouse,
    parameters: Mapping[str, object],
    file_ids: Collection[int] = (),
    *,
    refusals_fail: bool = True,
) -> None:
    """Exits if a step failed, or if a file of this run, or one of `file_ids`, was refused."""
    with warehouse.connect() as connection:
        last_known = scalar(connection, "select coalesce(max(file_id), 0) from ledger.files")
    outcome = run_dag(warehouse, parameters)
    for failure in outcome.failures:
        for line in f"clearday: the {failure.step} step failed: {failure.cause}".split("\n"):
            note(line)
    if outcome.failures:
        note(advice(outcome.log))
    with warehouse.connect() as connection:
        files = ledger.get(connection, {*file_ids, *outcome.file_ids})
        known = sum(one.file_id <= last_known and one.file_id not in file_ids for one in files)
        print_files(connection, files, known)
        if not outcome.failures:
            print_marts(connection)
    is_refused = refusals_fail and any(file.status == "refused" for file in files)
    if exit_code := max([int(is_refused), *(failure.exit_code for failure in outcome.failures)]):
        raise typer.Exit(exit_code)
