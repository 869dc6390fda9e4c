"""Overruling a record on the desk."""

import pytest

from clearday.settings import load_settings
from tests.support.files import Verbatim, make_file
from tests.support.pipeline import rows, run

SETTINGS = "[desk]\napproval_amount = 1_000_000\nitems_from = 2026-01-01\n"
ENTRIES = "select action from ledger.audit_log where file_id is not null order by entry_id"


@pytest.mark.with_marts
def test_a_record_is_shown_before_and_after_and_may_need_a_second_person(
    warehouse, desk_of, tmp_path
):
    warehouse.home.settings_file.write_text(SETTINGS)
    settings, records = load_settings(warehouse.home), [{}, {"quantity": Verbatim("00000I000")}]
    [file] = run(
        warehouse, make_file(tmp_path / "a.dat", "nscc-03701", *records), settings=settings
    )
    viewer, analyst, approver = map(desk_of(warehouse), ("viewer", "analyst", "approver"))
    small, unread = (f"files/{file}/records/{number}" for number in (1, 2))
    [item] = rows(warehouse, "select action_item_id from marts.fct_action_items")
    for page in (unread, f"items/{item['action_item_id']}"):
        assert 'name="set.quantity" value="00000I000"' in analyst.get(page).text
        assert "Adjust this record" not in viewer.get(page).text

    # Only what was changed is set, and nothing happens until what was shown is confirmed.
    fields = {
        "set.quantity": "1,000",
        "was.quantity": "00000I000",
        "set.cusip": "x",
        "was.cusip": "x",
    }
    shown = analyst.submit(f"{unread}/preview", act="set", text="Why", **fields).text
    assert "set quantity to 1000 (was 00000I000)" in shown
    assert "Ask for approval" in shown
    refused = analyst.submit(f"{small}/preview", act="set", text="Why", **{"set.currency": "EUR"})
    assert (refused.status_code, "<code>EUR</code>" in refused.text) == (409, True)
    assert analyst.submit(small, act="void", text="Why", shown="else").status_code == 409
    assert analyst.submit(f"{small}/preview", act="void", text=" ").status_code == 400
    assert rows(warehouse, ENTRIES) == []

    assert "That is recorded" in analyst.adjust(small, act="void").text
    assert "Awaiting approval" in analyst.adjust(unread, act="set", **fields).text
    [request] = rows(warehouse, "select entry_id from ledger.audit_log where action = 'request'")
    approver.submit(f"requests/{request['entry_id']}", act="approve").raise_for_status()
    run(warehouse, settings=settings)

    made = "select record_number, acted_by, approved_by from marts.fct_adjustments order by 1"
    assert [tuple(row.values()) for row in rows(warehouse, made)] == [
        (1, "analyst", None),
        (2, "analyst", "approver"),
    ]
    assert "analyst: It is wrong" in viewer.get(small).text
    assert 'value="undo"' in analyst.get(small).text
    for page in (unread, f"files/{file}", f"items/{item['action_item_id']}"):
        assert "analyst, approved by approver: It is wrong" in viewer.get(page).text
