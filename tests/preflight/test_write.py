"""From a table to a checked file, through the real edits."""

from datetime import date

import pandas as pd
import polars as pl
import pytest

from clearday.cli.commands.read import read
from clearday.core.errors import UsageError
from clearday.preflight.write import write
from clearday.simulation import simulate
from clearday.tables.problems import TableError
from tests.support.files import file_bytes, make_file, make_record


def frame(format_name, *records):
    rows = [make_record(format_name, record) for record in records]
    return pl.DataFrame([{"record_id": row.layout.id, **row.values} for row in rows]).select(
        pl.exclude(pl.Null)
    )


@pytest.fixture
def outbox(tmp_path):
    (tmp_path / "outbox").mkdir()
    return tmp_path / "outbox"


@pytest.mark.parametrize("format_name", ["nscc-03701", "cbrs-asset", "loanet-input"])
def test_read_then_write_gives_the_bytes_back(warehouse, tmp_path, outbox, format_name):
    *_, original = simulate(
        tmp_path, days=3, records=200, seed=1, formats=[format_name], faults=False
    )
    read(original, output=tmp_path / "table.csv")
    result = write(format_name, tmp_path / "table.csv", outbox / "out.dat")
    assert (result.path, result.passed, result.findings) == (outbox / "out.dat", True, [])
    assert [path.read_bytes() for path in outbox.iterdir()] == [original.read_bytes()]


def test_a_frame_is_written_and_dated_by_the_name_of_the_output(warehouse, outbox):
    table = frame("loanet-input", {}).with_columns(remark=pl.lit("x"))
    with pytest.warns(UserWarning, match="column remark is no field"):
        write("loanet-input", table, outbox / "loans_20261215.dat")
    expected = file_bytes("loanet-input", {}, day=date(2026, 12, 15))
    assert (outbox / "loans_20261215.dat").read_bytes() == expected


def test_a_pandas_frame_is_written_with_a_date_of_its_own_kind(warehouse, outbox):
    table = frame("loanet-input", {}).to_pandas()
    write("loanet-input", table, outbox / "out.dat", date=pd.Timestamp("2026-12-15"))
    expected = file_bytes("loanet-input", {}, day=date(2026, 12, 15))
    assert (outbox / "out.dat").read_bytes() == expected


def test_assets_without_lots_are_not_written(warehouse, outbox):
    with pytest.raises(TableError, match="does not pass the edits"):
        write("cbrs-asset", frame("cbrs-asset", "A"), outbox / "out.dat")
    assert list(outbox.iterdir()) == []


def test_a_wrong_call_is_refused_at_once(tmp_path):
    table = tmp_path / "table.csv"
    frame("loanet-input", {}).write_csv(table)
    for source, output, options, cause in [
        (tmp_path / "none.csv", tmp_path / "out", {}, "does not exist"),
        (table, tmp_path / "none" / "out", {}, "does not exist"),
        (table, tmp_path, {}, "not a regular file"),
        (table, table, {}, "the table itself"),
        (table, tmp_path / "out", {"zone": 5}, "1, 2, 3 or 4"),
        (table, tmp_path / "out", {"participant": "123456789"}, "8 digits"),
    ]:
        with pytest.raises(UsageError, match=cause):
            write("loanet-input", source, output, **options)
    assert list(tmp_path.iterdir()) == [table]


def test_the_command_points_at_every_rejected_row_and_keeps_the_earlier_file(
    warehouse, clearday, tmp_path, outbox
):
    table, output = tmp_path / "trades.csv", make_file(outbox / "out.dat", "nscc-03701", {})
    text = frame("nscc-03701", {}, *[{"currency": "EUR"}] * 5).write_csv(time_format="%T")
    table.write_text(f"Trades\n{text}")
    done = clearday("write", "nscc-03701", table, "-o", output, exit_code=1)
    assert f"{table}, row 4: currency (bytes 159-161): found EUR" in done.stdout
    assert "rows 4-8, column currency" in done.stderr
    assert "Nothing was written" in done.stderr
    assert "is an earlier file" in done.stderr
    assert [path.read_bytes() for path in outbox.iterdir()] == [file_bytes("nscc-03701", {})]
