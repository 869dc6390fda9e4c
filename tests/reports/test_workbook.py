import io
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from clearday.core.errors import CleardayError
from clearday.reports import workbook
from clearday.reports.result import Result


def written(columns, rows):
    out = io.BytesIO()
    workbook.write_workbook([("Result", Result(columns, rows))], out)
    return openpyxl.load_workbook(out)


@pytest.mark.parametrize(
    ("value", "stored", "kind"),
    [
        ("0501", "0501", "s"),
        ("=1+1", "=1+1", "s"),
        ("{=1+1}", "{=1+1}", "s"),
        ("https://example.org", "https://example.org", "s"),
        ("<r></t>&</r>", "<r></t>&</r>", "s"),
        (Decimal("-9999999999999.99"), -9999999999999.99, "n"),
        (Decimal("100.0000000000000000"), 100, "n"),
        (Decimal("99999999999999.99"), "99999999999999.99", "s"),
        (2**62 + 1, str(2**62 + 1), "s"),
        (Decimal("NaN"), "NaN", "s"),
        (True, True, "b"),
        (["a", Decimal("1.0")], '["a", "1.0"]', "s"),
        (date(2026, 12, 14), datetime(2026, 12, 14), "d"),
        (date(1899, 1, 1), "1899-01-01", "s"),
        (
            datetime(2026, 12, 14, 17, 5, tzinfo=ZoneInfo("America/New_York")),
            datetime(2026, 12, 14, 17, 5),
            "d",
        ),
    ],
)
def test_a_value_keeps_its_meaning(value, stored, kind):
    cell = written(["value"], [[value]]).active["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (stored, kind, None)


def test_money_shows_its_cents_under_a_frozen_heading():
    sheet = written(["=amount"], [[Decimal("1200.50")]]).active
    assert (sheet["A1"].data_type, sheet.freeze_panes) == ("s", "A2")
    assert sheet["A2"].number_format == "#,##0.00"


@pytest.mark.parametrize(("count", "sheets"), [(0, 1), (3, 1), (4, 2), (7, 3)])
def test_rows_that_do_not_fit_go_on_to_the_next_sheet(monkeypatch, count, sheets):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 3)
    book = written(["n"], ([n] for n in range(count)))
    assert book.sheetnames == ["Result", "Result 2", "Result 3"][:sheets]
    assert [n for sheet in book for (n,) in list(sheet.values)[1:]] == list(range(count))


def test_text_too_long_for_a_cell_is_an_error():
    assert len(written(["note"], [["x" * 32_767]]).active["A2"].value) == 32_767
    with pytest.raises(CleardayError, match="Row 1 has 32,768 characters in note"):
        written(["note"], [["x" * 32_768]])
