import json

import openpyxl
import pytest

from clearday.core.people import real_user
from clearday.ledger import approvals
from clearday.settings.business_days import parse_moment
from tests.support.items import first, history, listed
from tests.support.pipeline import rows


def test_items_are_worked_all_or_none_and_shown_as_they_were(own_demo, clearday, tmp_path):
    own_demo.home.settings_file.write_text("desk.approval_amount = '$10,000,000'")
    small, large = (
        first(own_demo, "amount_at_stake < 1e6"),
        first(own_demo, "amount_at_stake > 1e7"),
    )
    clearday("item", "assign", small.upper(), large, "--to", " Repo  desk ")
    clearday("item", "note", large, "--text", "=1+1 \x1b[2J")
    then = json.loads(clearday("status", "--json").stdout)
    moment = rows(own_demo, "select now()::text")[0]["now"]

    clearday("item", "close", large, "--why", "Booked twice")
    refused = clearday("item", "close", small, large, "--why", "Both", exit_code=1)
    assert (large in refused.stderr, history(own_demo, small)) == (True, ["opened", "assigned"])
    clearday("item", "approve", large, exit_code=1)
    clearday("item", "snooze", small, "--until", "2020-01-01", "--why", "Past", exit_code=1)
    clearday("item", "note", "no-such-item", "--text", "x", exit_code=2)
    clearday("item", "close", small, "--why", "Agreed")

    def states(*options):
        printed = clearday("items", "--owner", "repo DESK", "--json", *options).stdout
        return {item["action_item_id"]: item["state"] for item in json.loads(printed)}

    assert states() == {large: "awaiting_approval"}
    assert states("--state", "Closed") == {small: "closed"}
    assert states("--as-of", moment) == {small: "open", large: "open"}
    assert json.loads(clearday("status", "--json", "--as-of", moment).stdout) == then
    shown = clearday("item", "show", large).stdout
    assert "asked to close it: Booked twice" in shown
    assert "\x1b" not in shown

    clearday("export", "-o", tmp_path / "items.xlsx")
    headings, *body = openpyxl.load_workbook(tmp_path / "items.xlsx")["Action items"].iter_rows()
    cells = [{name.value: cell for name, cell in zip(headings, row, strict=True)} for row in body]
    exported = {
        one["action_item_id"].value: (one["owner"].value, one["last_note"].data_type)
        for one in cells
    }
    assert (exported.keys(), exported[large]) == (listed(own_demo).keys(), ("Repo desk", "s"))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2026-12-14", "2026-12-14T23:59:59.999999-05:00"),
        ("7/1/2026", "2026-07-01T23:59:59.999999-04:00"),
        ("2026-12-14 17:30", "2026-12-14T17:30:00-05:00"),
        ("2026-12-14t22:30z", "2026-12-14T22:30:00+00:00"),
        ("2026-12-14 17:30:01.5-05", "2026-12-14T17:30:01.500000-05:00"),
        ("2026-12-14 17:30:00 +0100", "2026-12-14T17:30:00+01:00"),
    ],
)
def test_a_time_is_new_yorks_unless_it_says_and_a_date_is_its_end(typed, meant):
    assert parse_moment(typed).isoformat() == meant


def test_requests_are_listed_and_answered_by_another_person(own_demo, clearday):
    with own_demo.connect() as connection:
        own, other = (
            approvals.ask(
                connection, by, "withdraw", "a\x1b.dat", "Not ours", file_id=n, amount=None
            )
            for n, by in [(1, real_user().upper()), (2, "analyst")]
        )

    assert "withdraw a\\x1b.dat" in clearday("request", "list").stdout
    assert "another person" in clearday("request", "approve", own, exit_code=1).stderr
    clearday("request", "turn-down", other, "--why", "It is ours")
    clearday("request", "turn-down", 10**30, "--why", "There is none", exit_code=2)
    waiting = json.loads(clearday("request", "list", "--json").stdout)
    assert [one["request_id"] for one in waiting] == [own]
