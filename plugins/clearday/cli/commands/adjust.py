"""`clearday adjust`."""

from dataclasses import asdict
from typing import Annotated

import typer

from clearday.cli.options import AsJson
from clearday.core.errors import UsageError
from clearday.core.people import real_user
from clearday.core.text import typed_text

CONTEXT_SETTINGS = {"allow_extra_args": True}  # `--set a=1 b=2`


def adjust(
    context: typer.Context,
    file: Annotated[str, typer.Argument(help="The file's name, id, or the start of its SHA-256.")],
    record: Annotated[int, typer.Argument(min=1, help="The record_number, as the marts give it.")],
    void: Annotated[bool, typer.Option("--void", help="Count it nowhere.")] = False,
    accept: Annotated[bool, typer.Option("--accept", help="Count it against our edits.")] = False,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="FIELD=VALUE...", help="Values, typed as in a table."),
    ] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Have it as it was sent again.")] = False,
    why: Annotated[str, typer.Option(help="The reason, which is recorded.")] = "",
    preview: Annotated[
        bool, typer.Option("--preview", "--dry-run", help="Only show it before and after.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Overrule one record of a loaded file, and build. The original never changes."""
    from clearday.cli.display.adjustment import print_changes, print_refusal
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.cli.terminal import print_json
    from clearday.ledger.adjustments import Action
    from clearday.ledger.lookup import find_file
    from clearday.pipeline.adjusting.acts import carry_out
    from clearday.pipeline.adjusting.proposals import RefusedAdjustmentError, Wish, propose

    given: dict[Action, object] = {"void": void, "accept": accept, "set": settings, "undo": undo}
    chosen = [action for action, is_given in given.items() if is_given]
    if len(chosen) != 1 or (context.args and not settings):
        raise UsageError("Give a file, a record, and one of --void, --accept, --set and --undo.")
    if as_json and not preview:
        raise UsageError("--json goes with --preview. fct_adjustments has those that were made.")
    typed = _by_field([*(settings or ()), *context.args])
    why = "A preview." if preview and not why else typed_text(why, "a reason, with --why")
    warehouse = open_for_run()
    with warehouse.connect() as connection:
        found = find_file(connection, file)
        try:
            proposal = propose(warehouse, Wish(found, record, chosen[0], real_user(), why, typed))
        except RefusedAdjustmentError as refusal:
            print_refusal(f"{found.file_name}, record {record}", refusal.findings)
            raise
        if as_json:
            return print_json(
                [{"before": asdict(old), "after": asdict(new)} for old, new in proposal.changes]
            )
        print_changes(proposal)
        if preview:
            return print("Nothing was changed.")
        carry_out(warehouse, connection, proposal)
    return run_and_summarise(warehouse, {"paths": []}, [found.file_id])


def _by_field(pairs: list[str]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise UsageError("--set takes FIELD=VALUE. Put a value that has blanks in quotes.")
    typed = dict(pair.split("=", 1) for pair in pairs)
    if len(typed) < len(pairs):
        raise UsageError("Give each field once.")
    return typed
