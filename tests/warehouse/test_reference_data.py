from datetime import date, time
from decimal import Decimal

import pytest

from clearday.settings import Settings
from clearday.settings.business_days import today_in_new_york
from clearday.warehouse import scalar
from clearday.warehouse.reference_data import is_current, sync


@pytest.fixture
def connection(warehouse):
    with warehouse.connect() as connection:
        sync(connection, Settings())
        yield connection


def test_the_calendar_runs_from_2005_to_ten_years_ahead(connection):
    query = "select min(calendar_date), max(calendar_date), count(*) from ledger.calendar"
    first, last, count = connection.execute(query).fetchone()

    assert (first, last) == (date(2005, 1, 1), date(today_in_new_york().year + 10, 12, 31))
    assert count == (last - first).days + 1


def test_only_a_setting_that_the_marts_read_calls_for_a_build(connection):
    feeds = {"gsd": {"deadline": time(18)}, "other": {"expected": "never"}}
    sync(connection, Settings(feeds=feeds))

    assert is_current(connection, Settings(feeds=feeds, alerts={"action_age_days": 9}))
    assert not is_current(connection, Settings())


def test_a_changed_day_calls_for_one_rebuild(connection):
    settings = Settings(calendar={"gsd": {"add_settlement_days": [date(2026, 4, 3)]}})

    assert sync(connection, settings) == {"ledger.calendar"}
    assert not sync(connection, settings)
    assert connection.execute(
        "select is_settlement_day, settlement_exceptions from ledger.calendar "
        "where calendar_date = '2026-04-03'"
    ).fetchone() == (False, ["GSD"])


def test_a_changed_tolerance_calls_for_one_rebuild(connection):
    settings = Settings(tolerances={"repo_interest": Decimal("0.05")})
    query = "select amount from ledger.tolerances where name = 'repo_interest'"

    assert sync(connection, settings) == {"tolerances.repo_interest"}
    assert not sync(connection, settings)
    assert scalar(connection, query) == Decimal("0.05")


def test_a_changed_setting_of_the_marts_calls_for_one_rebuild(connection):
    settings = Settings(nscc_corrections="Add")
    query = "select value from ledger.state where name = 'setting nscc_corrections'"

    assert sync(connection, settings) == {"settings.nscc_corrections"}
    assert not sync(connection, settings)
    assert scalar(connection, query) == "add"


def test_a_feed_keeps_its_first_day_until_it_is_removed_or_no_longer_expected(connection):
    sync(connection, Settings(feeds={"kept": {}, "gone": {}, "woken": {"expected": "never"}}))
    connection.execute("update ledger.feeds set first_expected_on = '2020-01-02'")

    feeds = {"kept": {"deadline": time(7)}, "woken": {}}
    assert sync(connection, Settings(feeds=feeds)) == {"ledger.feeds"}
    assert connection.execute(
        "select feed, deadline, first_expected_on = '2020-01-02' from ledger.feeds order by feed"
    ).fetchall() == [("kept", time(7), True), ("woken", None, False)]
