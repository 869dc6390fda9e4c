"""The alerts and `fct_feed_arrivals` each state the deadline rule. They must agree."""

import random
from datetime import datetime, timedelta

import jinja2
import pytest

from clearday.alerts.causes.deadlines import missing_and_late_files
from clearday.core.resources import DBT_PROJECT
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK
from clearday.warehouse import reference_data

# From here, six weeks hold a day on which only the Fed is closed, and the end of daylight saving.
START = datetime(2026, 10, 5, tzinfo=NEW_YORK)
DAYS = 42


def mart_query(now):
    """The model's own SQL with the clock stopped."""
    model = next(DBT_PROJECT.glob("models/**/fct_feed_arrivals.sql"))
    names = "is_mended", "settlement_day"
    macros = "".join((DBT_PROJECT / f"macros/shared/{name}.sql").read_text() for name in names)
    return jinja2.Template(macros + model.read_text()).render(
        service_of=lambda _: "null::text",
        config=lambda **_: "",
        source=lambda schema, table: f"{schema}.{table}",
        now=lambda: f"'{now}'::timestamptz",
        today_in_new_york=lambda: f"'{now.date()}'::date",
    )


def add_deliveries(watch, days_after):
    chance = random.Random(1)
    watch.add_file("old", "2026-10-02", "2026-10-02 12:00")
    for number in range(DAYS):
        day = START + timedelta(days=number)
        for copy in range(chance.choice([0, 1, 1, 2])):
            status = chance.choice(
                ["loaded", "loaded", "failed", "refused", "withdrawn", "duplicate"]
            )
            received = day + timedelta(days=days_after, hours=18, minutes=chance.choice([-1, 0, 1]))
            original = {"duplicate_of": 1} if status == "duplicate" else {}
            watch.add_file(f"{number}-{copy}", day.date(), str(received), status=status, **original)


@pytest.mark.parametrize("expected", ["settlement_days", "trading_days"])
@pytest.mark.parametrize("days_after", [0, 2])
def test_both_find_the_same_days_missing_and_late(watch, expected, days_after):
    feed = {"deadline": "18:00", "expected": expected, "deadline_days_after": days_after}
    settings = Settings(feeds={"gsd": feed})
    add_deliveries(watch, days_after)
    with watch.warehouse.connect() as connection:
        reference_data.sync(connection, settings)
        connection.execute("update ledger.feeds set first_expected_on = %s", [START.date()])
        assert list(missing_and_late_files(connection, settings, START)) == []

        now = START + timedelta(days=DAYS + 3, hours=12)
        alerts = {
            (alert.kind, alert.cause, alert.detail.removeprefix("It was due by ")[:23])
            for alert in missing_and_late_files(connection, settings, now)
        }
        kinds = dict.fromkeys(["missing", "refused", "failed"], "missing_file") | {
            "late": "late_file"
        }
        rows = connection.execute(
            f"select status, business_date, deadline from ({mart_query(now)}) as mart "
            "where is_expected"
        )
        in_mart = {
            (kinds[status], f"gsd {day}", f"{due.astimezone(NEW_YORK):%H:%M %Z on %F}")
            for status, day, due in rows
            if status in kinds
        }
    assert alerts == in_mart
    assert {kind for kind, *_ in alerts} == {"missing_file", "late_file"}
