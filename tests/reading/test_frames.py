from datetime import date
from decimal import Decimal

import polars as pl
import pytest

from clearday.reading.frames import read_frame
from tests.support.files import Verbatim, make_file


def test_record_types_share_typed_columns_in_file_order(tmp_path):
    frame = read_frame(make_file(tmp_path / "a", "cbrs-asset", "A", "T", "A"))
    assert frame.select("record_id", "current_cost", "settlement_date").rows() == [
        ("A", None, date(2026, 12, 14)),
        ("T", Decimal("1200.50"), None),
        ("A", None, date(2026, 12, 14)),
    ]


def test_a_column_that_rejects_echo_is_text(tmp_path):
    path = make_file(tmp_path / "a", "gsd-137", "07", ("09", {"quantity": "1 MILLION"}))
    assert read_frame(path)["quantity"].to_list() == ["1000000.00", "1 MILLION"]


def test_an_empty_delivery_has_its_columns(tmp_path):
    frame = read_frame(str(make_file(tmp_path / "a", "loanet-input")))
    assert (frame.height, frame.schema["amount"]) == (0, pl.Decimal(38, 2))


def test_a_lost_value_warns(tmp_path):
    path = make_file(tmp_path / "a", "nscc-03701", {"price": Verbatim("PAR")})
    with pytest.warns(UserWarning, match=r"record 1: price \(bytes 52-63\)"):
        assert read_frame(path)["price"].item() is None
