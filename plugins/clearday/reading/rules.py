"""The edits about a file as a whole. Those about one detail record are in `expectations/`."""

from typing import NamedTuple

from clearday.core.findings import Finding, Outcome, RefusedFileError, SeveralFilesError
from clearday.layouts import Field


class FileRule(NamedTuple):
    id: str
    outcome: Outcome
    description: str


def _loanet(prefix: str, file_id: str, count_rules: tuple[str, str]) -> list[FileRule]:
    # Where a detail would be rejected, a header or trailer takes its file with it.
    return [
        FileRule(f"{prefix}-001", "refuse", "The header or trailer has text past byte 1000."),
        FileRule(f"{prefix}-003", "refuse", "The header or trailer is missing or out of place."),
        FileRule(f"{prefix}-004", "refuse", "The header's or trailer's participant is malformed."),
        FileRule(f"{prefix}-005", "warn", "The trailer's participant is not the header's."),
        FileRule(f"{prefix}-006", "refuse", f"The header's file id is not {file_id}."),
        FileRule(f"{prefix}-007", "refuse", "The header's version is not 01.00."),
        FileRule(f"{prefix}-008", "refuse", "The header's date is not a real date."),
        FileRule(f"{prefix}-009", "refuse", "The header's zone is not 1, 2, 3 or 4."),
        FileRule(count_rules[0], "refuse", "The trailer's count is not 9 digits."),
        FileRule(count_rules[1], "refuse", "The trailer's count is not the number of contracts."),
    ]


_RULES = [
    FileRule("FILE-001", "refuse", "The file is empty."),
    FileRule("FILE-002", "refuse", "The format is unknown, or cannot be the one asked for."),
    FileRule("FILE-003", "refuse", "An archive or compressed file is broken, or holds no file."),
    FileRule("FILE-004", "refuse", "A stated limit is passed."),
    FileRule("FILE-005", "refuse", "The last record is cut short."),
    FileRule("FILE-006", "refuse", "The UTF-16 text or a descriptor word is broken."),
    FileRule("FILE-007", "refuse", "An envelope's header or trailer is missing or out of place."),
    FileRule("FILE-008", "refuse", "The DATATRAK or AutoRoute count is wrong."),
    FileRule("FILE-009", "warn", "The DATATRAK or AutoRoute date is not a real date."),
    FileRule("FILE-010", "refuse", "The header or trailer is missing or out of place."),
    FileRule("FILE-011", "refuse", "The trailer's count is wrong."),
    FileRule("FILE-012", "refuse", "The header or trailer is malformed."),
    FileRule("FILE-013", "warn", "The trailer's participant is not the header's."),
    FileRule("FILE-014", "warn", "A filler of the header or trailer holds data."),
    FileRule("FILE-015", "refuse", "It holds several files, where one was asked for."),
    FileRule("FILE-016", "refuse", "It is a kind of container that Clearday does not open."),
    FileRule("FILE-017", "refuse", "The OpenPGP message is broken, or no key opens it."),
    FileRule("FILE-018", "warn", "AutoRoute marks the file as a possible duplicate."),
    FileRule("FILE-SENT", "warn", "Under `check` and `write`: a record has been sent before."),
    FileRule("TABLE-001", "refuse", "The table is broken, cut short, past a limit, or one of two."),
    FileRule("TABLE-002", "refuse", "The table lacks a column, or has one twice."),
    FileRule("TABLE-003", "warn", "Why a cell cannot be read; said of a table's first 20."),
    FileRule(
        "TABLE-004", "warn", "A column that is left out has nearly the name of a missing one."
    ),
    FileRule("TABLE-005", "normalise", "Totals, comments and repeated headings are left out."),
    FileRule("TABLE-006", "warn", "Another table, below or on another sheet, is left out."),
    FileRule("TABLE-007", "warn", "The last row or the grand total suggests a cut file."),
    FileRule("MRO-001", "refuse", "A record is cut short, or its size fits no framing."),
    FileRule("MRO-002", "refuse", "The header or trailer is missing or out of place."),
    FileRule("MRO-003", "refuse", "The character set is not A or E. E in ASCII only warns."),
    FileRule("MRO-004", "refuse", "The header's block size is not 5 digits."),
    FileRule("MRO-005", "warn", "The block size is above 2048, or below a record's length."),
    FileRule("MRO-006", "refuse", "The header's source is not the format's."),
    FileRule("MRO-007", "refuse", "The header names no participant."),
    FileRule("MRO-008", "refuse", "The header's time is not a real moment."),
    FileRule("MRO-009", "refuse", "A record's number or length is not digits."),
    FileRule("MRO-010", "refuse", "Record numbers have a gap or are out of order."),
    FileRule("MRO-011", "refuse", "A record's length field is above 2048."),
    FileRule("MRO-012", "warn", "A later segment's or an overflow's length field is too small."),
    FileRule("MRO-013", "refuse", "A segment byte is not 0, 1, 2 or 3."),
    FileRule("MRO-014", "refuse", "A chain of segments is broken."),
    FileRule("MRO-037", "warn", "A filler of the header or trailer holds data."),
    FileRule("MRO-038", "refuse", "The trailer's count is not 5 digits."),
    FileRule("MRO-039", "refuse", "The trailer's count is wrong. Another convention only warns."),
    *_loanet("LNIN", "COMPAREI", ("LNIN-045", "LNIN-046")),
    *_loanet("LNOUT", "COMPAREO", ("LNOUT-044", "LNOUT-045")),
]
FILE_RULES = {rule.id: rule for rule in _RULES}


def refusal(
    rule: str, message: str, record: int | None = None, field: Field | None = None
) -> RefusedFileError:
    """The message must quote no part of a detail record: it may hold a password or an account."""
    return RefusedFileError(_finding(rule, "refuse", message, record, field))


def several_files(message: str) -> SeveralFilesError:
    return SeveralFilesError(refusal("FILE-015", message).finding)


def warning(rule: str, message: str, record: int, field: Field | None = None) -> Finding:
    return _finding(rule, "warn", message, record, field)


def _finding(
    rule: str, outcome: Outcome, message: str, record: int | None, field: Field | None
) -> Finding:
    return Finding(
        rule=rule,
        outcome=outcome,
        message=message,
        record=record,
        fields=(field.name,) if field else (),
        positions=((field.start, field.end),) if field else (),
    )
