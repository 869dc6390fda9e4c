from datetime import UTC, datetime

import pytest

from clearday.alerts import notify, open_alerts
from clearday.settings import Settings
from tests.support.pipeline import replay


def expect(watch, **feed):
    watch.settings["feeds"] = {"gsd": {"deadline": "18:00", "pattern": "gsd*"} | feed}


def test_a_missing_file_alerts_once_and_its_arrival_sends_the_all_clear(watch):
    expect(watch)
    assert watch.at("2026-12-14 17:59") == []
    assert watch.at("2026-12-14 18:00") == ["The gsd file for 2026-12-14 is missing"]
    assert "due by 18:00 EST on 2026-12-14, as gsd* in inbox" in watch.bodies[0]
    assert "clearday status --date 2026-12-14" in watch.bodies[0]
    assert watch.at("2026-12-14 18:05") == []
    watch.add_file("gsd", "2026-12-14", "2026-12-14 19:00")
    assert watch.at("2026-12-14 19:01") == ["Cleared: The gsd file for 2026-12-14 is missing"]
    assert watch.at("2026-12-14 19:06") == []


def test_a_file_that_came_late_between_two_looks_is_told_once(watch):
    expect(watch)
    watch.at("2026-12-14 12:00")
    watch.add_file("gsd", "2026-12-14", "2026-12-14 18:02")
    assert watch.at("2026-12-14 18:03") == ["The gsd file for 2026-12-14 came late"]
    watch.add_file("gsd", "2026-12-15", "2026-12-15 17:00")
    assert watch.at("2026-12-15 20:00") == []


@pytest.mark.parametrize(
    ("day", "expected", "is_due"),
    [
        ("2026-12-25", "settlement_days", False),
        ("2026-12-26", "settlement_days", False),
        ("2026-10-12", "settlement_days", False),  # the Fed is closed and the NYSE open
        ("2026-10-12", "trading_days", True),
        ("2026-12-14", "never", False),
    ],
)
def test_a_file_is_due_only_on_its_feeds_days(watch, day, expected, is_due):
    expect(watch, expected=expected)
    assert bool(watch.at(f"{day} 23:00")) == is_due


@pytest.mark.parametrize(("service", "is_due"), [("GSD", False), ("NSCC", True)])
def test_a_feed_follows_the_calendar_of_its_files_service(watch, service, is_due):
    expect(watch)
    watch.settings["calendar"] = {service: {"remove_settlement_days": "2026-12-15"}}
    watch.add_file("gsd", "2026-12-14", "2026-12-14 17:00")
    assert bool(watch.at("2026-12-15 23:00")) == is_due


def test_a_deadline_on_the_next_morning_waits_out_the_holiday_and_weekend(watch):
    expect(watch, deadline="06:00", deadline_days_after=1)
    for moment in ["2026-12-24 12:00", "2026-12-25 07:00", "2026-12-28 05:59"]:
        assert watch.at(moment) == []
    assert watch.at("2026-12-28 06:00") == ["The gsd file for 2026-12-24 is missing"]


@pytest.mark.parametrize(("day", "is_passed"), [(6, False), (9, True)])
def test_deadlines_follow_daylight_saving(warehouse, day, is_passed):
    settings = Settings(feeds={"gsd": {"deadline": "18:00"}})
    notify(warehouse, settings, None, {}, now=datetime(2026, 3, day, 22, 30, tzinfo=UTC))
    with warehouse.connect() as connection:
        assert bool(open_alerts(connection)) == is_passed


def test_days_of_downtime_make_one_message_and_old_news_ends_silently(watch):
    expect(watch)
    watch.at("2026-12-14 12:00")
    assert watch.at("2026-12-17 12:00") == ["3 missing files"]
    assert watch.at("2026-12-22 12:00") == ["3 missing files"]
    with watch.warehouse.connect() as connection:
        assert not any("12-14" in alert.title for alert in open_alerts(connection))


def test_a_refused_file_is_no_all_clear_and_has_one_alert(watch):
    expect(watch)
    watch.at("2026-12-14 18:00")
    watch.add_file("gsd.dat", "2026-12-14", "2026-12-14 19:00", status="refused")
    assert watch.at("2026-12-14 19:01") == ["gsd.dat was refused"]


def test_yesterdays_file_under_todays_name_is_no_arrival(watch):
    expect(watch)
    watch.add_file("gsd_1211", "2026-12-11", "2026-12-11 17:00")
    watch.add_file("gsd_1214", "2026-12-14", "2026-12-14 17:00", status="duplicate", duplicate_of=1)
    assert watch.at("2026-12-14 18:00") == ["The gsd file for 2026-12-14 is missing"]


def test_a_file_is_not_missing_while_it_is_replayed(watch):
    expect(watch)
    watch.add_file("gsd", "2026-12-14", "2026-12-14 17:00")
    assert watch.at("2026-12-14 18:00") == []
    replay(watch.warehouse)
    assert watch.at("2026-12-14 18:02") == []


@pytest.mark.parametrize("status", ["queued", "staged"])
def test_a_file_that_has_come_is_not_missing_while_it_waits_for_a_step(watch, status):
    expect(watch)
    watch.add_file("gsd", "2026-12-14", "2026-12-14 17:00", status=status)
    assert watch.at("2026-12-14 18:00") == []


def test_another_days_unread_file_hides_no_missing_one(watch):
    expect(watch)
    watch.add_file("gsd_20261211", "2026-12-11", "2026-12-14 17:00", status="queued")
    assert watch.at("2026-12-14 18:00") == ["The gsd file for 2026-12-14 is missing"]


def test_a_file_that_came_before_its_feed_was_configured_is_not_missing(watch):
    watch.add_file("gsd.dat", "2026-12-14", "2026-12-14 17:00")
    watch.execute("update ledger.receipts set feed = null")
    expect(watch)
    assert watch.at("2026-12-14 18:00") == []
