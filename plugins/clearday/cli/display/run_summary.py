"""What a run tells the user at its end."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from itertools import groupby, zip_longest

from psycopg import DataError, ProgrammingError, sql

from clearday.cli.terminal import note, print_table
from clearday.core import resources
from clearday.core.text import counted, visible
from clearday.ledger.files import Failure, LedgerFile
from clearday.warehouse import Connection, scalar
from clearday.warehouse.firm.outcomes import Outcomes
from clearday.warehouse.marts import are_built

_FILES_LISTED = 12
_NOTES_LISTED = 20
_NOT_LISTED = [
    "fct_builds",
    "fct_item_closings",
    "fct_mended_files",
    "fct_payment_reasons",
    "fct_payments",
    "fct_references",
    "fct_status_lines",
]
"""They count nothing that the others do not."""
_ROWS_COUNTED = 200_000
_COUNTS = ("Records", "Rejected", "Dropped")


def print_files(
    connection: Connection, files: Sequence[LedgerFile], known_before: int, failing: Container[int]
) -> None:
    if not files:
        print("No new files.")
        return

    def fate(file: LedgerFile) -> str:
        return "failed" if file.file_id in failing else file.status or "unfinished"

    statuses = Counter(map(fate, files))
    headline = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    again = f" ({known_before:,} had been received before)" if known_before else ""
    print(f"\n{counted(len(files), 'file')}: {headline}{again}\n")
    if len(files) <= _FILES_LISTED:
        rows = [[file.file_name, *_described(file), fate(file), *_sums([file])] for file in files]
        print_table(["File", "Format", "Date", "Status", *_COUNTS], rows, right=_COUNTS)
    else:
        loaded = sorted((file for file in files if file.status == "loaded"), key=_format)
        groups = {name: list(group) for name, group in groupby(loaded, _format)} | {"all": loaded}
        rows = [[name, f"{len(group):,}", *_sums(group)] for name, group in groups.items()]
        print_table(["Format", "Files", *_COUNTS], rows, right=("Files", *_COUNTS))
    _print_notes(connection, [file.file_id for file in files])
    if any(file.records_rejected for file in files):
        print("\nWhy records were rejected: clearday sql 'select * from fct_findings limit 20'")


def print_failures(failures: Sequence[Failure]) -> None:
    by_cause = defaultdict(list)
    for failure in failures:
        by_cause[failure.cause].append(failure)
    for cause, (first, *others) in list(by_cause.items())[:_NOTES_LISTED]:
        more = f" and {counted(len(others), 'other file')}" if others else ""
        note(f"clearday: could not finish {first.file_name}{more}: {cause}")
    if failures:
        kept = " What was loaded before still counts." * any(one.is_in_marts for one in failures)
        note(f"Every run tries such a file again, until it loads or is withdrawn.{kept}")


def _format(file: LedgerFile) -> str:
    return file.format or ""


def _described(file: LedgerFile) -> list[str]:
    return [_format(file), str(file.business_date or "")]


def _sums(files: Sequence[LedgerFile]) -> list[str]:
    counts = [(file.records_read, file.records_rejected, file.records_dropped) for file in files]
    return [f"{sum(column):,}" for column in zip((0, 0, 0), *counts, strict=True)]


def _print_notes(connection: Connection, file_ids: list[int]) -> None:
    # Before the first build nothing counts, let alone twice.
    is_built = are_built(connection)
    repeats = "intermediate.int_repeats" if is_built else "(table ledger.repeats limit 0)"
    query = _NOTES.format(repeats=repeats)
    notes = [text for (text,) in connection.execute(query, {"ids": file_ids})]
    if notes:
        print("", *map(visible, notes[:_NOTES_LISTED]), sep="\n")
    if len(notes) > _NOTES_LISTED:
        print(f"... and {len(notes) - _NOTES_LISTED:,} more in fct_files and fct_findings.")


_NOTES = """
    select note from (
        select 1, file_id, format('Refused %%s: %%s', file_name, message)
        from ledger.files
        inner join ledger.last_readings as reading using (file_id)
        inner join ledger.findings on findings.load_id = reading.load_id
        where file_id = any(%(ids)s) and state = 'refused' and not is_withdrawn
        union all
        select 2, later.file_id, format(
            '%%s repeats %%s of the records of %%s, so they count twice. If it replaces that '
            'file: clearday withdraw %%s --why replaced',
            later.file_name, record_count, earlier.file_name, earlier.file_id
        )
        from {repeats} as repeats
        inner join ledger.files as later using (load_id)
        inner join ledger.files as earlier on earlier.load_id = repeats.earlier_load_id
        where later.file_id = any(%(ids)s)
        union all
        select 2, file_id, format('%%s: %%s', file_name, message)
        from ledger.files
        inner join ledger.findings using (load_id)
        where file_id = any(%(ids)s) and status = 'loaded' and rule = 'FILE-DATE'
        union all
        select 3, copy.file_id, format('%%s duplicates %%s.', copy.file_name, first.file_name)
        from ledger.files as copy
        inner join ledger.files as first on first.file_id = copy.duplicate_of
        where copy.file_id = any(%(ids)s) and copy.status = 'duplicate'
        union all
        select 4, old.file_id, format('%%s supersedes %%s.', new.file_name, old.file_name)
        from ledger.files as old
        inner join ledger.files as new on new.file_id = old.superseded_by
        where old.file_id = any(%(ids)s) or new.file_id = any(%(ids)s)
    ) as notes (urgency, file_id, note)
    order by urgency, file_id
"""


def print_unmet(outcomes: Outcomes) -> None:
    for suite in outcomes.suites.values():
        for expectation, detail in suite.unmet.items():
            note(f"Suite {suite.name}: {expectation} failed. {detail}")


def print_marts(connection: Connection, firm_marts: Sequence[str]) -> None:
    marts = connection.execute(
        "select relname, reltuples::bigint from pg_class "
        "inner join pg_namespace on pg_namespace.oid = relnamespace "
        "where nspname = 'marts' and (relname = any(%s) or relname = any(%s) "
        "and relname like 'fct%%' and relname <> all(%s)) order by relname",
        [list(firm_marts), resources.mart_names(), _NOT_LISTED],
    ).fetchall()
    cells = [(name, _row_count(connection, name, estimate)) for name, estimate in marts]
    half = (len(cells) + 1) // 2
    rows = [(*a, *b) for a, b in zip_longest(cells[:half], cells[half:], fillvalue=("", ""))]
    if rows:
        print()
        print_table(["Mart", "Rows", "Mart", "Rows"], rows, right=["Rows"])


def _row_count(connection: Connection, mart: str, estimate: int) -> str:
    """Counting years of history would take longer than the run."""
    if estimate > _ROWS_COUNTED:
        return f"about {estimate:,}"
    query = sql.SQL("select count(*) from (select from {} limit {}) as mart")
    try:
        count = scalar(connection, query.format(sql.Identifier("marts", mart), _ROWS_COUNTED + 1))
    except (DataError, ProgrammingError):  # a firm's view, whose mistake is told with the others
        return "unreadable"
    return f"over {_ROWS_COUNTED:,}" if count > _ROWS_COUNTED else f"{count:,}"
