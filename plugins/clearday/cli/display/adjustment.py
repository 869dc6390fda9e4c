"""A record before and after an adjustment, for the terminal."""

from collections.abc import Iterable

from clearday.cli.display.findings import print_finding
from clearday.cli.terminal import console, print_table
from clearday.core.text import counted, visible
from clearday.pipeline.adjusting.proposals import Proposal
from clearday.quality.stored import StoredFinding

_OTHERS_NAMED = 20


def print_changes(proposal: Proposal) -> None:
    own, *others = proposal.changes
    console().print(visible(proposal.subject), style="bold")
    rows = ([("*" if old != new else ""), name, old, new] for name, old, new in own.rows)
    print_table(["", "Field", "Before", "After"], rows)
    for finding in own.remaining:
        print_finding(finding, "after", [])
    for change in others[:_OTHERS_NAMED]:
        print(visible(f"Record {change.after.record_number} changes with it: {change.in_words}"))
    if rest := others[_OTHERS_NAMED:]:
        print(f"And {counted(len(rest), 'more record')}.")
    print()


def print_refusal(place: str, findings: Iterable[StoredFinding]) -> None:
    for finding in findings:
        print_finding(finding, place, [])
