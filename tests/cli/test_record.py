import json

import pytest

from tests.support.files import make_file
from tests.support.pipeline import run_without_marts


def test_a_record_is_shown_raw_and_decoded_with_its_findings(warehouse, clearday, tmp_path):
    bad = {"cusip": "037833101", "xref": "[b]~[2J", "price": "41.25"}
    path = make_file(tmp_path / "trades_20261214.dat", "nscc-03701", {}, bad)
    path.write_bytes(path.read_bytes().replace(b"~", b"\x1b"))
    run_without_marts(warehouse, path)

    record = json.loads(clearday("record", path.name, 2, "--json").stdout)
    [price] = (field for field in record["fields"] if field["name"] == "price")
    assert record["status"] == "rejected"
    assert record["raw"] == path.read_text().split("\n")[1].rstrip()
    assert (price["text"], price["value"]) == ("000041250000", "41.250000")
    assert ["cusip"] in [finding["fields"] for finding in record["findings"]]

    shown = clearday("record", path, 2).stdout
    assert "found 037833101" in shown
    assert "[b]\\x1b[2J" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_accounts_are_masked(warehouse, clearday, tmp_path, form):
    asset = {"receiver_account": "77712345678", "deliverer_account": "88812345678"}
    asset |= {"transaction_type": "41", "control_number": "3480050188812345678"}
    run_without_marts(
        warehouse, path := make_file(tmp_path / "basis_20261214.dat", "cbrs-asset", asset)
    )
    shown = clearday("record", path, 1, *form).stdout
    assert "receiver_account" in shown
    assert "12345678" not in shown


def test_a_record_that_is_not_staged_says_why(warehouse, clearday, tmp_path):
    (junk := tmp_path / "junk.dat").write_text("junk\n")
    run_without_marts(warehouse, junk, make_file(tmp_path / "gsd.dat", "gsd-137", "07"))
    assert "junk.dat was refused" in clearday("record", "junk.dat", 1, exit_code=2).stderr
    assert "headers, trailers" in clearday("record", "gsd.dat", 1, exit_code=2).stderr
