import resource
from dataclasses import replace
from datetime import date, timedelta

import psycopg
import pytest

from clearday.alerts import notify_outage, open_alerts
from tests.support import servers
from tests.support.pipeline import stage

MONDAY = "2026-12-14 12:00"


def shown(watch):
    with watch.warehouse.connect() as connection:
        return open_alerts(connection)


def test_a_failed_step_alerts_once_whatever_its_words_and_again_after_it_cleared(watch):
    assert watch.at(MONDAY, {"load": "Disk\nfull."}) == ["The load step failed"]
    assert "Disk full." in watch.bodies[0]
    assert watch.at(MONDAY, {"load": "Still full."}) == []
    assert watch.at(MONDAY) == ["Cleared: The load step failed"]
    assert watch.at(MONDAY, {"load": "Again."}) == ["The load step failed"]


def test_feeds_on_one_dead_server_make_one_alert_that_waits_for_a_business_day(watch):
    watch.settings["feeds"] = {"a": {}, "b": {}}
    watch.execute("insert into ledger.feed_failures values ('a', 'Down.'), ('b', 'Down.')")
    assert watch.at("2026-12-13 12:00") == []
    assert watch.at(MONDAY) == ["Cannot collect a, b"]
    assert watch.at("2026-12-19 12:00") == []
    watch.execute("delete from ledger.feed_failures")
    assert watch.at("2026-12-19 12:05") == ["Cleared: Cannot collect a, b"]


def test_a_refused_file_names_its_cause_and_a_command_that_is_safe_to_paste(watch, tmp_path):
    (tmp_path / "a b; $(x)").write_text("This is no clearing file.")
    stage(watch.warehouse, tmp_path)
    assert watch.at() == ["a b; $(x) was refused"]
    assert "format" in watch.bodies[0]
    assert "clearday withdraw 'a b; $(x)' --why" in watch.bodies[0]


@pytest.mark.parametrize(("day", "is_mended"), [("2026-12-14", True), ("2026-12-15", False)])
def test_only_a_good_copy_of_the_same_day_mends_a_refused_file(watch, day, is_mended):
    watch.add_file("gsd", "2026-12-14", MONDAY, status="refused")
    watch.at(MONDAY)
    watch.add_file("gsd", day, "2026-12-15 09:00")
    assert watch.at("2026-12-15 09:01") == ["Cleared: gsd was refused"] * is_mended


def test_many_causes_make_one_short_message_and_a_short_list(watch):
    for number in range(30):
        watch.add_file(f"file{number}", "2026-12-14", MONDAY, status="refused")
    assert watch.at(MONDAY) == ["30 refused files"]
    assert "And 20 more" in watch.bodies[0]
    assert [alert.title for alert in shown(watch)][4:] == [
        "file4 was refused",
        "25 more refused files",
    ]


def test_a_trickle_is_gathered_after_four_messages_in_an_hour(watch):
    sent = []
    for minute in range(10, 18):
        watch.add_file(f"file{minute}", "2026-12-14", MONDAY, status="refused")
        sent += watch.at(f"2026-12-14 12:{minute}")
    assert len(sent) == 4
    assert watch.at("2026-12-14 13:11") == ["4 refused files"]


@pytest.mark.parametrize(
    ("count", "is_unusual"), [(0, True), (33, True), (34, False), (300, False), (301, True)]
)
def test_an_unusual_count_is_measured_against_the_feeds_own_history(watch, count, is_unusual):
    history = [100] * 6 + [5_000] + [100] * 20  # a backfill, whose odd day is old news
    for number, records in enumerate(history):
        day = date(2026, 11, 1) + timedelta(days=number)
        watch.add_file(f"old{number}", day, MONDAY, records_read=records)
    watch.add_file("other", "2026-12-14", MONDAY, records_read=9_000, feed="another")
    watch.add_file("new", "2026-12-14", MONDAY, records_read=count)
    watch.add_file("resent", "2026-11-27", MONDAY, records_read=2)
    assert watch.at(MONDAY) == [f"new has {count} records, where about 100 are usual"] * is_unusual


def test_what_a_route_could_not_take_is_kept_in_order_and_the_others_hear_once(watch):
    with servers.http_server() as other:
        watch.urls["other"] = other.url
        routes = {name: {"connection": name} for name in watch.urls}
        watch.receiver.status = 503
        watch.at(MONDAY, {"load": "Why."}, routes=routes)
        assert shown(watch)[0].unsent_to == watch.newly_failing == ["hook"]
        watch.at(MONDAY, routes=routes)
        assert watch.newly_failing == []  # so only one run is red for it
        watch.receiver.status = 200
        assert watch.at(MONDAY, routes=routes) == [
            "The load step failed",
            "Cleared: The load step failed",
        ]
    assert len(other.requests) == 2


def test_with_no_route_an_alert_is_listed_and_a_later_route_hears_of_it(watch):
    assert watch.at(MONDAY, {"load": "Why."}, routes={}) == []
    assert [(alert.title, alert.command) for alert in shown(watch)] == [
        ("The load step failed", "clearday doctor")
    ]
    assert watch.at(MONDAY, {"load": "Why."}) == ["The load step failed"]


def test_the_heartbeat_stops_while_a_route_is_down(watch):
    with servers.http_server() as monitor:
        watch.urls["monitor"] = f"{monitor.url}/ping/abc"
        watch.at(MONDAY, heartbeat="monitor")
        watch.receiver.status = 500
        watch.at(MONDAY, {"load": "Why."}, heartbeat="monitor")
    assert [(ping.method, ping.path) for ping in monitor.requests] == [("GET", "/ping/abc")]


def test_an_outage_is_told_once_even_with_broken_settings_and_then_cleared(watch, home):
    watch.at(MONDAY)
    home.settings_file.write_text("[alerts")
    title = "Clearday cannot run, and checks no deadline"
    for status, told in [(500, []), (200, [title]), (200, [])]:
        watch.receiver.status = status
        notify_outage(home, watch.resolve, "No database.")
        assert watch.taken() == told
    assert watch.at(MONDAY) == [f"Cleared: {title}"]
    assert watch.at(MONDAY) == []


def test_an_outage_is_told_once_on_a_full_disk(watch, home):
    home.settings_file.write_text("alerts.routes.'a/b'.connection = 'hook'")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        for _ in range(2):
            notify_outage(home, watch.resolve, "No space left on device.")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert len(watch.taken()) == 1


def test_a_database_that_answers_but_cannot_write_ends_no_outage(watch, home):
    home.settings_file.write_text("alerts.routes.hook.connection = 'hook'")
    notify_outage(home, watch.resolve, "Cannot write.")
    assert len(watch.taken()) == 1
    read_only = {**watch.warehouse.parameters, "options": "-c default_transaction_read_only=on"}
    watch.warehouse = replace(watch.warehouse, parameters=read_only)
    with pytest.raises(psycopg.errors.ReadOnlySqlTransaction):
        watch.at(MONDAY)
    assert watch.taken() == []
