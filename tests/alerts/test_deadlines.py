from datetime import UTC, datetime

import pytest

from clearday.alerts import open_alerts
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK
from clearday.warehouse import reference_data
from tests.support.pipeline import replay

pytestmark = pytest.mark.with_marts


def expect(watch, calendar=None, **feed):
    """As a build of long ago would have left the settings."""
    watch.settings["feeds"] = {"gsd": {"deadline": "18:00", "pattern": "gsd*"} | feed}
    watch.settings["calendar"] = calendar or {}
    with watch.warehouse.connect() as connection:
        reference_data.sync(connection, Settings(**watch.settings))
    watch.execute("update ledger.feeds set first_expected_on = '2026-01-01'")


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
    expect(watch, {service: {"remove_settlement_days": "2026-12-15"}})
    watch.add_file("gsd", "2026-12-14", "2026-12-14 17:00")
    assert bool(watch.at("2026-12-15 23:00")) == is_due


def test_a_deadline_on_the_next_morning_waits_out_the_holiday_and_weekend(watch):
    expect(watch, deadline="06:00", deadline_days_after=1)
    for moment in ["2026-12-24 12:00", "2026-12-25 07:00", "2026-12-28 05:59"]:
        assert watch.at(moment) == []
    assert watch.at("2026-12-28 06:00") == ["The gsd file for 2026-12-24 is missing"]


@pytest.mark.parametrize(("day", "is_passed"), [(6, False), (9, True)])
def test_deadlines_follow_daylight_saving(watch, day, is_passed):
    expect(watch)
    in_new_york = datetime(2026, 3, day, 22, 30, tzinfo=UTC).astimezone(NEW_YORK)
    assert bool(watch.at(f"{in_new_york:%F %T}")) == is_passed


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


def test_a_waiting_file_that_came_before_its_feed_was_configured_is_not_missing(watch):
    watch.add_file("gsd.dat", "2026-12-14", "2026-12-14 17:00", status="staged")
    watch.execute("update ledger.receipts set feed = null")
    expect(watch)
    assert watch.at("2026-12-14 18:00") == []


def test_marts_that_cannot_be_read_are_no_all_clear(watch):
    expect(watch)
    watch.at("2026-12-14 18:00")
    watch.execute("alter view marts.fct_feed_arrivals rename deadline to other")
    assert watch.at("2026-12-14 18:05") == ["The notify step failed"]


@pytest.mark.parametrize(("expected", "count"), [("trading_days", 1), ("settlement_days", 0)])
def test_an_unreachable_feed_is_news_only_on_one_of_its_days(watch, expected, count):
    expect(watch, expected=expected)
    watch.execute("insert into ledger.feed_failures (feed, cause) values ('gsd', 'No answer.')")
    assert len(watch.at("2026-10-12 12:00")) == count


def test_deadlines_are_checked_while_an_upgrade_rebuilds_the_marts(watch):
    expect(watch)
    watch.execute("update ledger.state set value = '' where name = 'marts'")
    assert watch.at("2026-12-14 18:00") == ["The gsd file for 2026-12-14 is missing"]
