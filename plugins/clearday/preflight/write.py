"""Writes an outbound file from a table, and lets it appear only if it passes every edit."""

import shutil
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.layouts import Catalogue
from clearday.ledger.business_date import date_in_name
from clearday.preflight.check import Checked, CheckResult, check_files
from clearday.settings import load_settings
from clearday.settings.business_days import today_in_new_york
from clearday.tables.dates import DateOrder
from clearday.tables.frames import Frame
from clearday.tables.problems import Problems, TableError
from clearday.warehouse import Warehouse, open_warehouse
from clearday.writing.outbound import WriteOptions, Written, outbound_format, write_table


def write(
    format: str,
    table: "str | Path | Frame",
    output: str | Path,
    *,
    date: date | None = None,
    zone: int | None = None,
    participant: str | None = None,
    date_order: DateOrder | None = None,
    sheet: str | None = None,
) -> CheckResult:
    """Turns a Polars or pandas frame, CSV or xlsx file into an outbound file, as `clearday write`.

    Raises a CleardayError that lists every problem by row, and then leaves `output` as it was.
    """
    source = Path(table) if isinstance(table, str | Path) else table
    options = WriteOptions(
        file_date=date.date() if isinstance(date, datetime) else date,  # as pandas gives a day
        zone=zone,
        participant_id=None if participant is None else str(participant),
        date_order=date_order,
        sheet=sheet,
    )
    with writing(format, source, Path(output), options) as (written, checked):
        for note in written.notes:
            warnings.warn(note, stacklevel=2)
        [(file_id, report)] = checked.files.items()
        return CheckResult(**vars(report), findings=list(checked.findings(file_id)))


@contextmanager
def writing(
    format_name: str,
    table: "Path | Frame",
    output: Path,
    options: WriteOptions,
    warehouse: Warehouse | None = None,
) -> Iterator[tuple[Written, Checked]]:
    """Gives a look at the check. Then the file is put in place, or a `TableError` says why not."""
    home = warehouse.home if warehouse else Home.from_environment()
    format = outbound_format(format_name, Catalogue.of_home(home))
    _check_paths(table, output)
    settings = load_settings(home)
    target = output.resolve()
    # The draft has the output's name, since a name can choose a feed and give a business date.
    with TemporaryDirectory(prefix=".clearday-draft-", dir=target.parent) as folder:
        draft = Path(folder, output.name)
        progress.report("Reading the table")
        written = write_table(format, table, draft, options, default_date=_date_of(output, table))
        with check_files(
            warehouse or open_warehouse(home),
            settings,
            [draft],
            fallback_date=options.file_date,
            stated_format=format.name,
        ) as checked:
            files = {id: replace(report, path=output) for id, report in checked.files.items()}
            yield written, replace(checked, files=files)
            if not checked.passed:
                _raise_rejects(written, checked)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def _check_paths(table: "Path | Frame", output: Path) -> None:
    if isinstance(table, Path) and not table.is_file():
        raise UsageError(f"{table} {'is not a file' if table.exists() else 'does not exist'}.")
    if not output.resolve().parent.is_dir():
        raise UsageError(f"The folder {output.parent} does not exist.")
    if output.exists() and not output.is_file():
        raise UsageError(f"{output} is not a regular file.")
    if isinstance(table, Path) and output.exists() and output.samefile(table):
        raise UsageError(f"{output} is the table itself. Choose another output.")


def _date_of(output: Path, table: "Path | Frame") -> date:
    in_table_name = date_in_name(table.name) if isinstance(table, Path) else None
    return date_in_name(output.name) or in_table_name or today_in_new_york()


def _raise_rejects(written: Written, checked: Checked) -> NoReturn:
    problems = Problems(written.table.name)
    of_the_file = []
    for file_id in checked.files:
        for finding in checked.findings(file_id):
            row = finding.record and written.row_of(finding.record)
            message = f"{finding.message} ({finding.rule})"
            if not row:
                of_the_file.append(message)
            elif finding.outcome == "reject":
                problems.add(row, ", ".join(map(written.table.heading_of, finding.fields)), message)
    problems.raise_any(*of_the_file)
    raise TableError("\n".join([f"{written.table.name} does not pass the edits.", *of_the_file]))
