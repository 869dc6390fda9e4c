"""People's work reaches the alerts."""

from datetime import timedelta

import pytest

from clearday.alerts import book, open_alerts
from clearday.items import acts
from clearday.settings.business_days import today_in_new_york
from tests.support.items import first, listed, work
from tests.support.pipeline import rows


@pytest.fixture
def warehouse(own_demo):
    return own_demo


def causes(warehouse):
    return {row["cause"] for row in rows(warehouse, "table ledger.alerts") if not row["closed_at"]}


def test_closing_or_snoozing_ends_an_alert_at_once_and_reopening_raises_it(watch, warehouse):
    watch.at(rejects_percent=0)
    closed, snoozed = list(listed(warehouse, "amount_at_stake > 1e7 and kind ~ '^trade'"))[:2]
    [file] = rows(
        warehouse,
        "select file_id from marts.fct_action_items where kind = 'rejected_record' "
        "group by 1 having count(*) > 1 limit 1",
    )
    shared = str(file["file_id"])
    one, *others = listed(warehouse, f"kind = 'rejected_record' and file_id = {shared}")

    work(warehouse, [closed, one], acts.close("Done", None))
    work(warehouse, snoozed, acts.snooze(today_in_new_york() + timedelta(days=3), "Later"))
    assert causes(warehouse) & {closed, snoozed, shared} == {shared}
    work(warehouse, others, acts.close("Done", None))

    assert not causes(warehouse) & {closed, snoozed, shared}
    assert watch.at(rejects_percent=0) == []
    work(warehouse, closed, acts.reopen("Not done"))
    assert len(watch.at(rejects_percent=0)) == 1
    assert causes(warehouse) & {closed, snoozed, shared} == {closed}


def test_an_owners_route_hears_only_of_that_owners_items(watch, warehouse):
    routes = {"hook": {"connection": "hook", "owner": "Repo-Desk"}}
    assert watch.at(routes=routes, failed_steps={"load": "It broke."}) == []

    item = first(warehouse, "amount_at_stake > 1e7 and kind ~ '^trade'")
    work(warehouse, item, acts.assign("repo-desk"))

    [subject] = watch.at(routes=routes)
    assert listed(warehouse)[item]["reference"] in subject


def test_an_acknowledged_alert_stays_open_and_is_logged_once(watch, warehouse):
    watch.at(failed_steps={"load": "It broke."})
    with warehouse.connect() as connection:
        for by in ("first", "second"):
            book.acknowledge(connection, open_alerts(connection)[0].alert_id, by)
        assert watch.at(failed_steps={"load": "It broke."}) == []
        assert open_alerts(connection)[0].acknowledged_by == "first"

    assert rows(warehouse, "select acted_by, subject from marts.fct_audit_log") == [
        {"acted_by": "first", "subject": "The load step failed"}
    ]
