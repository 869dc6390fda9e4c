"""`summary`: plain lines, to be pasted into a message."""

from collections.abc import Iterator, Sequence

from clearday.core.text import counted
from clearday.preflight.summary import EditionSummary


def print_summary(version: str, summaries: Sequence[EditionSummary]) -> None:
    print(f"clearday {version}")
    if not summaries:
        print("\nNo file has been run. Name some files, or load them with `clearday run`.")
    for summary in summaries:
        print("", *_lines(summary), sep="\n")


def _lines(summary: EditionSummary) -> Iterator[str]:
    edition = f", edition {summary.edition}" if summary.edition else ""
    yield f"{summary.format or 'No known format'}{edition}"
    yield "  files: " + ", ".join(f"{count:,} {status}" for status, count in summary.files.items())
    if summary.records:
        records = counted(summary.records, "record")
        yield f"  {records}, {summary.rejected:,} rejected, {summary.dropped:,} dropped"
        types = (f"{name} ({count:,})" for name, count in summary.record_types.items())
        yield f"  record types: {', '.join(types)}"
    for rule in summary.rules:
        where = f" in record type {rule.record_type}" if rule.record_type else ""
        fields = f": {', '.join(rule.fields)}" if rule.fields else ""
        yield f"  {rule.outcome} {rule.rule} ({rule.findings:,}){where}{fields}"
