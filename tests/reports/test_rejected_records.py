"""Rejected records go to a workbook, and once mended come back as the bytes that were meant."""

import openpyxl
import pytest

from clearday.ledger import files
from clearday.pipeline.rejects import write_rejects
from clearday.pipeline.write import write
from clearday.tables.problems import TableError
from tests.support.files import DAY, Verbatim, make_file
from tests.support.pipeline import run_without_marts


@pytest.mark.parametrize(
    ("format", "key", "field", "is_whole"),
    [
        ("nscc-03701", "xref", "settlement_date", False),
        ("cbrs-asset", "control_number", "settlement_date", False),
        ("loanet-input", "xref", "delivery_date", True),
    ],
)
def test_a_mended_workbook_gives_the_record_that_was_meant(
    warehouse, tmp_path, format, key, field, is_whole
):
    own = {"cbrs-asset": {"record_content": "04"}, "loanet-input": {"rebate_rate_sign": "N"}}
    good, meant = (
        {key: f"2026348000000{number}", field: "2026-12-14", **own.get(format, {})}
        for number in (1, 2)
    )
    sent = make_file(tmp_path / "sent_20261214", format, good, meant | {field: Verbatim("soon")})
    [file_id] = run_without_marts(warehouse, sent)
    path = tmp_path / "rejects.xlsx"
    with warehouse.connect() as connection, path.open("wb") as out:
        write_rejects(warehouse, *files.get(connection, [file_id]), out, "analyst")

    with pytest.raises(TableError, match="soon"):
        write(format, path, tmp_path / "again.dat", date=DAY)
    book = openpyxl.load_workbook(path)
    heading, *_, last = book.active.iter_rows()
    cells = {name.value: cell for name, cell in zip(heading, last, strict=True)}
    assert field in cells["findings"].value
    cells[field].value = DAY
    book.save(path)
    write(format, path, tmp_path / "again.dat", date=DAY)

    expected = make_file(tmp_path / "meant", format, *[good] * is_whole, meant)
    assert (tmp_path / "again.dat").read_bytes() == expected.read_bytes()
