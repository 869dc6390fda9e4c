"""What the commands that run the DAG have in common."""

from collections.abc import Collection

import typer

from clearday.airflow.manual_run import Parameters, advice, run_dag
from clearday.cli.display.morning import print_topics
from clearday.cli.display.run_summary import print_failures, print_files, print_marts, print_unmet
from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.home import Home
from clearday.core.stopping import stop_on_sigterm, stopping_on_ctrl_c
from clearday.ledger import actions, files, loads, ownership, receipts
from clearday.quality.edits.overrides import require_known_rules
from clearday.quality.edits.survey import survey_definitions
from clearday.reports.freshness import freshness
from clearday.reports.status_lines import topics_of
from clearday.settings import load_settings
from clearday.warehouse import Warehouse, open_warehouse
from clearday.warehouse.firm.outcomes import Outcomes


def open_for_run() -> Warehouse:
    stop_on_sigterm()
    home = Home.from_environment()
    require_known_rules(home, load_settings(home))  # a mistake stops it before any slow work
    with progress.listening(note):
        warehouse = open_warehouse(home)
    with warehouse.connect() as connection:
        ownership.require_own(connection, home, needs_archive=False)
    return warehouse


def run_and_summarise(
    warehouse: Warehouse,
    parameters: Parameters,
    file_ids: Collection[int] = (),
    *,
    refusals_fail: bool = True,
) -> None:
    """Exits if a step failed, or a file of this run or one of `file_ids` failed or was refused.

    Whoever runs it by hand may have mended something, so no failed file waits out its pause. One
    that fails again is the fault only of a run that was asked for no file in particular.
    """
    with warehouse.connect() as connection:
        last_known = receipts.last_id(connection)
        retried = loads.queue_retries(connection, at_once=True)
    with stopping_on_ctrl_c():
        outcome = run_dag(warehouse, parameters)
    for failure in outcome.failures:
        for line in f"clearday: the {failure.step} step failed: {failure.cause}".split("\n"):
            note(line)
    if outcome.failures:
        note(advice(outcome.log))
    own = {*file_ids, *outcome.file_ids, *(retried if parameters.get("paths") is None else ())}
    with warehouse.connect() as connection:
        own = set(actions.with_members(connection, own))
        told = files.get(connection, own)
        failing = files.failures(connection)
        acted_on = actions.with_members(connection, file_ids)
        known = sum(one.file_id <= last_known and one.file_id not in acted_on for one in told)
        print_files(connection, told, known, {one.file_id for one in failing})
        extended = Outcomes.load(connection)
        if not outcome.failures:
            print_marts(connection, extended.marts)
            if told and (day := freshness(connection).latest_date):
                print_topics(topics_of(connection, day))
    print_failures(failing)
    print_unmet(extended)
    problems = extended.problems(warehouse.home.extensions)
    for problem in (*survey_definitions(warehouse).problems, *problems):
        note(f"clearday: {problem}")
    is_refused = refusals_fail and any(file.status == "refused" for file in told)
    has_failed = any(one.file_id in own for one in failing)
    is_faulty = is_refused or has_failed or bool(problems)
    exit_codes = [int(is_faulty), *(one.exit_code for one in outcome.failures)]
    if exit_code := max(exit_codes):
        raise typer.Exit(exit_code)
