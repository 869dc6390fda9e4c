import shutil
from datetime import date
from pathlib import Path

import pytest

from clearday.core.text import dollars
from clearday.ledger import builds
from clearday.pipeline.report import refresh_report
from clearday.reports.daily import daily_page
from tests.support.demo import LAST_DAY
from tests.support.files import make_file
from tests.support.pipeline import execute, rows, run_without_marts

MARKUP = "<img src=x onerror=alert(1)>{{7*7}}"


def page_of(warehouse, day=None):
    with warehouse.one_look() as connection:
        return daily_page(connection, day)


@pytest.fixture
def marked_up(own_demo, tmp_path):
    """A refused file with markup in its name, and a rejected record with markup in a field."""
    (junk := tmp_path / f"{MARKUP}\x1b_20261218.dat").write_text("junk\n")
    trades = make_file(tmp_path / "more_20261218.dat", "nscc-03701", {"cusip": "<script>"})
    run_without_marts(own_demo, junk, trades)
    return own_demo


def test_it_leads_with_the_largest_item(demo, clearday):
    page = Path(clearday("report").stdout.strip()).read_text()
    [items] = rows(demo, "select count(*), max(amount_at_stake) from marts.fct_action_items")
    assert page.index(dollars(items["max"])) < page.index("<h2>Files")
    assert f"Left out: {items['count'] - 12} less urgent items" in page


def test_text_from_files_stays_text(marked_up):
    page = page_of(marked_up)
    assert "&lt;img src=x onerror=alert(1)&gt;{{7*7}}\\x1b_20261218.dat" in page
    assert "<code>&lt;script&gt;</code>" in page
    assert not any(raw in page for raw in ("<img", "<script", "\x1b"))


def test_it_stays_small_and_says_what_it_left_out(own_demo):
    execute(
        own_demo,
        "insert into ledger.findings select load_id, n, null, 'RULE-' || mod(n, 100), 'reject', "
        "'{cusip}', '{1-9}', repeat('x', 60), 'Expected better.' "
        "from ledger.files, generate_series(1, 20000) as n "
        "where format = 'nscc-03701' and business_date = %s",
        LAST_DAY,
    )
    page = page_of(own_demo)
    assert len(page.encode()) < 60_000
    assert "and 197 more" in page
    assert "rarer rules" in page


@pytest.mark.parametrize("day", [date(2026, 12, 13), date(1999, 1, 1), date(2099, 1, 1)])
def test_a_day_with_no_files_has_a_page(demo, day):
    assert "No feed delivered or was expected on this day." in page_of(demo, day)


def test_an_empty_warehouse_has_a_helpful_page_and_no_latest_one(warehouse):
    assert "clearday demo" in page_of(warehouse)
    assert refresh_report(warehouse) is None


def test_the_latest_page_is_written_only_when_it_would_differ(own_demo):
    path = refresh_report(own_demo)

    def is_rewritten():
        before = path.stat().st_ino
        return refresh_report(own_demo).stat().st_ino != before

    assert not is_rewritten()
    execute(own_demo, "update ledger.receipts set received_at = modified_at")
    assert is_rewritten()
    with own_demo.connect() as connection:  # as a rebuild ends
        builds.succeed(connection, builds.start(connection), True, 0, [])
    assert is_rewritten()
    path.write_text("<!doctype html>")
    assert is_rewritten()
    assert not is_rewritten()


@pytest.mark.services
def test_a_browser_shows_it_with_the_network_off(marked_up, clearday, tmp_path):
    from playwright.sync_api import sync_playwright

    clearday("report", "-o", path := tmp_path / "day.html")
    [funds] = rows(
        marked_up,
        "select abs(total_funds_obligation) from marts.fct_funds_settlement "
        "where business_date = %s",
        LAST_DAY,
    )
    requests, complaints = [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(offline=True, viewport={"width": 1000, "height": 800})
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(path.as_uri())

        assert page.locator("h2").first.inner_text() == "Needs action"
        assert dollars(funds["abs"]) in page.locator(".tiles").inner_text()
        assert MARKUP in page.locator("#refused").inner_text()
        assert page.locator("#ladder svg").first.is_visible()
        assert page.locator("img, script").count() == 0
        for media, width in (("screen", 1000), ("screen", 390), ("print", 720)):
            page.emulate_media(media=media)
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert (requests, complaints) == ([path.as_uri()], [])
