"""An item's life, through builds in awkward orders."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest

from clearday.core.errors import UsageError
from clearday.items import acts, review
from clearday.items.snoozes import cut_long_snoozes
from clearday.ledger import chains, register
from clearday.ledger.approvals import ForbiddenError
from clearday.pipeline.build import build
from clearday.pipeline.morning_view import view_now
from clearday.settings import Settings
from clearday.settings.business_days import today_in_new_york
from tests.support.items import close, first, history, listed, loans, work
from tests.support.pipeline import execute, replay, rows, run, stage, withdraw

pytestmark = pytest.mark.with_marts

TOMORROW = today_in_new_york() + timedelta(days=1)
SMALL = "amount_at_stake < 1e6"
LARGE = "amount_at_stake >= 1e7"


def totals(warehouse):
    with warehouse.one_look() as look:
        return view_now(look).day.actions


def test_work_outlasts_what_changes_nothing_and_a_close_only_its_cause(warehouse, tmp_path):
    def compare(day, settings=None, **amounts):
        return run(warehouse, loans(tmp_path, amounts, date(2026, 12, day)), settings=settings)

    compare(14, A=1000, B=1000, C=1000, D=1000, E=1000)
    e = first(warehouse, "reference = 'E'")
    work(warehouse, e, acts.close("It will be approved", 1000))
    a, b, c, d = (first(warehouse, f"reference = '{name}'") for name in "ABCD")
    work(warehouse, [a, d], acts.assign("first"))
    close(warehouse, [a, b, c])
    compare(15, A=1100, B=1060, C=1000, D=1000, E=2000)
    assert listed(warehouse).keys() == {d, e}
    assert history(warehouse, e) == ["opened", "close_requested", "reopened"]
    assert (listed(warehouse)[d]["age_days"], history(warehouse, d)) == (2, ["opened", "assigned"])

    log = rows(warehouse, "table ledger.item_events order by entry_id")
    replay(warehouse)
    stage(warehouse)
    build(warehouse, Settings(), full=True)
    assert rows(warehouse, "table ledger.item_events order by entry_id") == log

    # All get an owner first. Then B has crept past a tenth in two steps, and C and D have gone.
    owners = [{"owner": "no", "contra": 778}, {"owner": "loans", "kind": "Loan_*", "contra": "777"}]
    settings = Settings(desk={"owners": owners})
    latest = compare(16, settings, A=1100, B="1100.01")
    assert {key: item["owner"] for key, item in listed(warehouse).items()} == {b: "loans"}
    assert history(warehouse, b) == ["opened", "closed", "changed", "changed", "reopened"]

    withdraw(warehouse, latest)
    run(warehouse, settings=settings)
    owners = {key: item["owner"] for key, item in listed(warehouse).items()}
    assert owners == {b: "loans", c: "loans", d: "first", e: "loans"}
    assert history(warehouse, c) == ["opened", "closed", "changed", "resolved", "reopened"]
    assert history(warehouse, a) == ["opened", "assigned", "closed", "changed"]
    # C left the list once, though it was closed and then resolved.
    closings = rows(warehouse, "select * from marts.fct_item_closings order by reference, event_id")
    assert [(one["reference"], one["acted_by"]) for one in closings] == [
        *((name, "analyst") for name in "ABC"),
        *((name, "clearday") for name in "DE"),
    ]
    assert all(one["opened_at"] < one["closed_at"] for one in closings)


def test_a_large_or_unknown_amount_takes_a_second_person(own_demo):
    small, large, unknown = (first(own_demo, c) for c in (SMALL, LARGE, "amount_at_stake is null"))
    amount = listed(own_demo)[large]["amount_at_stake"]
    before = rows(own_demo, "select sum(net_amount) from marts.fct_net_positions")

    assert work(own_demo, large, acts.close("At the limit", amount)).events[large] != "closed"
    outcome = close(own_demo, [small, large, unknown], by="other")

    assert outcome.events == {small: "closed", unknown: "close_requested"}
    assert work(own_demo, [large, small], acts.approve(), by="ANALYST").events == {}
    assert work(own_demo, large, acts.snooze(TOMORROW, "Later")).events == {}
    assert totals(own_demo).awaiting_approval_count == 2
    assert work(own_demo, [large, unknown], acts.approve(), by="other").events == {large: "closed"}
    work(own_demo, unknown, acts.reopen("Not yet"))
    assert work(own_demo, unknown, acts.approve(), by="third").events == {}
    assert listed(own_demo).keys() & {small, large, unknown} == {unknown}
    assert rows(own_demo, "select sum(net_amount) from marts.fct_net_positions") == before


def test_nobody_closes_what_has_changed_since_they_looked(own_demo):
    item = first(own_demo, SMALL)
    with own_demo.connect() as connection:
        seen = chains.head(connection, "item_events").length
    close(own_demo, item)
    work(own_demo, item, acts.reopen("It is back"))

    assert "changed" in work(own_demo, item, acts.close("Done", None), seen=seen).refusals[item]


def test_a_snoozed_item_is_listed_and_in_no_total_until_its_day(own_demo):
    item, before = first(own_demo, LARGE), totals(own_demo)
    work(own_demo, item, acts.snooze(TOMORROW, "They are closed today"))

    snoozed, after = listed(own_demo)[item], totals(own_demo)
    assert (snoozed["state"], after.count, after.snoozed_count) == ("snoozed", before.count - 1, 1)
    assert after.amount_at_stake == before.amount_at_stake - snoozed["amount_at_stake"]
    assert item not in {one.action_item_id for one in after.largest + after.most_urgent}

    execute(own_demo, "update ledger.items set snoozed_until = snoozed_until - 1")
    assert totals(own_demo) == before


def test_a_snooze_lasts_30_days_at_most_whenever_it_was_stored(own_demo):
    item, last_day = first(own_demo, SMALL), today_in_new_york() + timedelta(days=30)
    with pytest.raises(ForbiddenError, match=f"until {last_day}"):
        acts.snooze(last_day + timedelta(days=1), "Later")
    endless = acts.Event("snoozed", "Later", {"state": "snoozed", "snoozed_until": "2099-01-01"})
    work(own_demo, item, acts.Act(lambda *_: [endless]))

    with own_demo.connect() as connection:
        assert [cut_long_snoozes(connection) for _ in range(2)] == [1, 0]
        assert not register.fault(connection)
    assert listed(own_demo)[item]["snoozed_until"] == last_day


@pytest.mark.parametrize("text", ["", " \n", "\u200b", "x" * 10_001])
def test_a_reason_is_neither_blank_nor_endless(text):
    with pytest.raises(UsageError):
        acts.close(text, None)


def test_acts_show_during_a_build_and_none_is_lost(own_demo, monkeypatch):
    item, closed = list(listed(own_demo, SMALL))[:2]
    is_building, may_finish, gather = threading.Event(), threading.Event(), review.gather_causes

    def stall(connection):
        gather(connection)
        is_building.set()
        assert may_finish.wait(120)

    monkeypatch.setattr(review, "gather_causes", stall)
    with ThreadPoolExecutor(9) as pool:
        building = pool.submit(build, own_demo, Settings(desk={"owners": [{"owner": "all"}]}))
        assert is_building.wait(120)
        try:
            list(pool.map(lambda n: work(own_demo, item, acts.note(f"Call {n}")), range(8)))
            closes = list(pool.map(lambda by: close(own_demo, closed, by).events, "abcd"))
            assert closed not in listed(own_demo)
        finally:
            may_finish.set()
        building.result()

    assert sum(map(len, closes)) == 1
    assert history(own_demo, item) == ["opened", *["noted"] * 8, "changed"]
    assert listed(own_demo)[item]["last_note"].startswith("Call")
    assert closed not in listed(own_demo)
    with own_demo.connect() as connection:
        head = chains.head(connection, "item_events")
        assert not register.fault(connection)
        assert not chains.fault(connection, "ledger.item_events", head)


def test_a_file_that_has_only_just_gone_missing_can_be_worked(own_demo):
    execute(
        own_demo,
        "insert into ledger.feeds values "
        "('late', null, 'settlement_days', '00:00', 0, current_date - 9)",
    )
    execute(own_demo, "update ledger.state set value = now() where name ~ '^register complete'")
    item = first(own_demo, "reference = 'late'")
    assert totals(own_demo).count == len(listed(own_demo))

    close(own_demo, item)
    work(own_demo, item, acts.approve(), by="other")

    assert item not in listed(own_demo)
    assert history(own_demo, item) == ["opened", "close_requested", "approved", "closed"]
