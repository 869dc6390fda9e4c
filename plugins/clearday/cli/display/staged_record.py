"""A staged record, for the terminal."""

from collections.abc import Iterator

from rich.text import Text

from clearday.cli.display.findings import print_finding
from clearday.cli.terminal import console, print_table
from clearday.core.text import as_text, visible
from clearday.reports.staged_record import StagedField, StagedRecord

_BYTES_A_LINE = 80


def print_record(record: StagedRecord) -> None:
    of_file = (
        "" if record.file_status in ("loaded", None) else f"; the file is {record.file_status}"
    )
    heading = f"{record.file_name}, record {record.record_number}: {record.status}{of_file}"
    console().print(visible(heading), style="bold")
    print(f"{record.format}: {record.title}")
    print()
    for finding in record.findings:
        print_finding(finding, "", [])
        print()
    at_fault = {name for finding in record.findings for name in finding.fields}
    shown = [field for field in record.fields if field.text.strip() or field.name in at_fault]
    print_table(
        [
            "",
            "Field",
            "Bytes",
            "As adjusted" if record.adjustment == "set" else "As sent",
            "Decoded",
        ],
        (_field_row(field, field.name in at_fault) for field in shown),
    )
    _print_block("Raw, from byte", list(_numbered(record.raw)))
    _print_block("Overflow, from byte", list(_numbered(record.raw_overflow or "")))
    _print_block("Print image", (record.print_image or "").expandtabs().splitlines())


def _field_row(field: StagedField, is_at_fault: bool) -> list[str | Text]:
    sent, decoded = field.text.strip(), as_text(field.value)
    return [
        Text("!" * is_at_fault, "bold red"),
        field.name,
        f"{'overflow ' * field.in_overflow}{field.start}-{field.end}",
        sent or "(blank)",
        "(none)" if field.value is None else decoded,
    ]


def _numbered(raw: str) -> Iterator[str]:
    for start in range(0, len(raw), _BYTES_A_LINE):
        if (line := raw[start : start + _BYTES_A_LINE]).strip():
            yield f"{start + 1:4} |{line}"


def _print_block(title: str, lines: list[str]) -> None:
    if lines:
        console().print(f"\n{title}", style="bold")
        for line in lines:
            print(f"  {visible(line)}".rstrip())
