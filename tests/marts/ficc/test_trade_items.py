"""GSD trades and their items as the days pass, from files through the whole pipeline."""

from datetime import date

import pytest

from clearday.settings import Settings
from tests.support.files import make_file
from tests.support.marts import assert_equals_full_rebuild
from tests.support.pipeline import rows, run

pytestmark = pytest.mark.with_marts

ADVISORIES = "select xref, status, expires_on from marts.fct_trades where xref like 'C%'"


def trade(xref, *record_types, settles="2026-12-15"):
    """Records of one trade, whose id is made from its reference."""
    key = {"xref": xref, "transaction_id": f"{xref:0>6}-1214"}
    dates = {"trade_date": min(settles, "2026-12-14"), "settlement_date": settles}
    return [(kind, key | dates if kind in ("07", "22", "24") else key) for kind in record_types]


def test_a_backfills_items_age_out_but_not_by_a_date_at_the_ends_of_time(warehouse, tmp_path):
    settings = Settings(desk={"items_from": "2027-01-01"})

    def items_on(day, *records):
        path = make_file(tmp_path / str(day), "gsd-137", *records, day=date(2026, 12, day))
        run(warehouse, path, settings=settings)
        query = "select kind, ltrim(left(reference, 6), '0') as xref from marts.fct_action_items"
        query += " where kind <> 'missing_file'"
        return {(item["kind"], item["xref"]) for item in rows(warehouse, query)}

    lasting = {
        ("trade_uncompared", "OPEN"),
        ("trade_rejected", "NEVER"),
        ("trade_advisory", "CFIRST"),
        ("trade_advisory", "CLAST"),
        ("trade_cancel_requested", "FIRST"),
        ("trade_cancel_requested", "LAST"),
    }
    settled = {("trade_cancel_requested", "ASKED"), ("trade_rejected", "ASKED")}
    deleted = {("trade_deleted", "GONE")}

    assert items_on(
        14,
        *trade("OPEN", "07"),
        *trade("ASKED", "07", "01", "13", "10"),
        *trade("GONE", "07", "24"),
        *trade("CSOON", "22"),
        *trade("CFIRST", "22", settles="0001-01-01"),
        *trade("CLAST", "22", settles="9999-12-31"),
        *trade("FIRST", "07", "01", "13", settles="0001-01-01"),
        *trade("LAST", "07", "01", "13", settles="9999-12-31"),
        ("09", {"xref": "NEVER", "settlement_date": "01/01/0001"}),
    ) == lasting | settled | deleted | {("trade_advisory", "CSOON")}
    assert items_on(21, "11") == lasting | settled | deleted
    again = {"xref": "GONE", "transaction_id": "000001-1222"}
    assert items_on(22, ("07", again), ("01", again)) == lasting

    assert {tuple(advisory.values()) for advisory in rows(warehouse, ADVISORIES)} == {
        ("CSOON", "expired", date(2026, 12, 18)),
        ("CFIRST", "advisory", None),
        ("CLAST", "advisory", None),
    }
    assert_equals_full_rebuild(warehouse, settings)
