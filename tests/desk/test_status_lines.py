"""The services' lines are the same on every surface, and in a morning that was stored earlier."""

import html
import json
import re
from decimal import Decimal

from clearday.pipeline.stored_mornings import in_todays_shape
from clearday.reports.daily import daily_page
from tests.support.demo import LAST_DAY
from tests.support.pipeline import rows


def lines_on(page):
    return [html.unescape(line) for line in re.findall(r'class="line">([^<]*)', page)]


def test_status_the_report_and_today_show_the_same_lines(demo, desk_of, clearday):
    query = "select line from marts.fct_status_lines where business_date = %s"
    in_mart = {row["line"] for row in rows(demo, query, LAST_DAY)}
    with demo.one_look() as look:
        report = lines_on(daily_page(look))
    today = desk_of(demo)("viewer").get("").raise_for_status().text

    assert report == lines_on(today.partition('id="lines"')[2])
    assert set(report) == in_mart != set()
    assert in_mart <= set(clearday("status").stdout.splitlines())


def test_a_morning_from_before_there_were_lines_has_those_that_it_showed():
    fail = {"participant_id": "9501", "obligation_id": "N1", "failing_since": "2026-12-15"}
    fail |= {"cusip": "9128283Q1", "quantity": "-400000.00", "amount": "399000.10"}
    book = {"feed": "desk", "business_date": "2026-12-17", "is_awaiting_file": False}
    book |= {"service": "GSD", "break_count": 1, "amount_at_stake": "5", "match_percent": "99.50"}
    pended = {"kind": "nscc_pended", "count": 2, "largest_reference": "A"}
    day = {"business_date": "2026-12-18", "books": [book], "actions": {"kinds": [pended]}}
    day["fails"] = {"count": 13, "largest": [fail]}

    topics = in_todays_shape(json.dumps({"day": day}))["day"]["topics"]

    assert [(topic["count"], topic["lines"][0]["line"]) for topic in topics] == [
        (1, "Book desk of 2026-12-17: 1 break, $5.00. Matched: GSD 99.5%"),
        (13, "GSD fail N1 of 9501: deliver 400,000 9128283Q1, since 2026-12-15"),
        (1, "Not through NSCC: 2 pended. First: A"),
    ]
    assert Decimal(topics[1]["lines"][0]["amount"]) == Decimal("399000.10")
