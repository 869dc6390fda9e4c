"""One Superset, from its first `up` on an empty warehouse to each page in a browser.

Starting it is slow, so the tests share it, in the order in which they stand.
"""

import os
import re
import sqlite3
import urllib.request
from contextlib import closing
from datetime import date
from types import SimpleNamespace

import psutil
import pytest
from playwright.sync_api import expect
from psycopg.conninfo import make_conninfo

from clearday.airflow.users import Users
from clearday.core.home import Home
from clearday.core.people import Role
from clearday.core.ports import free_port
from clearday.core.services import Services
from clearday.core.text import dollars
from clearday.dashboards import installation, instance
from clearday.dashboards.bundle import bundle_files, database_uri, zipped
from clearday.dashboards.declarations import load_dashboards
from clearday.warehouse.access import reader_parameters
from tests.support import awkward_days, surfaces
from tests.support.awkward_days import (
    CASED_REFERENCE,
    FRIDAY,
    MARKUP_FIELD,
    MARKUP_NAME,
    REFUSED,
    SHARED_ID,
    THURSDAY,
    TUESDAY,
    WEDNESDAY,
)
from tests.support.browser import chromium
from tests.support.browser import signed_in as sign_in
from tests.support.pipeline import rows
from tests.support.processes import WITHOUT_SCHEDULES
from tests.support.superset import DASHBOARDS, Dashboards

pytestmark = pytest.mark.services
expect.set_options(timeout=90_000)

DESK = "http://127.0.0.1:8080/desk/"
WORDS = "upper(left({0}, 1)) || replace(substr({0}, 2), '_', ' ')".format
ITEMS = "fct_action_items where state <> 'snoozed' and opened_on <= $until"
FIRMS = {
    "Contra": "right(contra_id, 4)",
    "CUSIP": "cusip",
    "Participant": "right(participant_id, 4)",
}
EMPTY_ON_FRIDAY = {
    "positions_and_funds": ["GCF positions, reported and computed"],
    "house_answers": ["The reasons given"],
}
# A tile; what it shows, and of which rows; and the value that each filter has in such a row.
FIGURES = {
    "morning": ("Open action items", "count(*)", ITEMS, FIRMS | {"Service": "service"}),
    "items": (
        "At stake",
        "sum(amount_at_stake)",
        f"{ITEMS} and amount_at_stake > 0",
        FIRMS | {"Service": "service", "Item": "title", "Owner": "coalesce(owner, 'Nobody')"},
    ),
    "trades": (
        "Trades with an event on the day",
        "count(*)",
        "fct_trades where trade_id in "
        "(select trade_id from marts.fct_trade_events where business_date = $day)",
        FIRMS | {"Service": "service", "Trade": "service || ' ' || transaction_id"},
    ),
    "positions_and_funds": (
        "Net",
        "sum(net_amount)",
        "fct_net_positions where settlement_date - $day between 1 and 30 and net_amount <> 0",
        {"Service": "service", "CUSIP": "cusip", "Participant": "participant_id"},
    ),
    "house_answers": (
        "Not returned and open",
        "count(*)",
        f"{ITEMS} and kind in ('nscc_not_returned', 'cost_basis_not_returned')",
        FIRMS | {"Service": "service"},
    ),
    "cost_basis": (
        "Waiting for cost basis",
        "count(*)",
        "fct_cost_basis_transfers where days_to_deadline is not null and status_date <= $until",
        {
            "Transfer status": WORDS("status"),
            "Timing": "case when days_to_deadline < 0 then 'Overdue' else 'Due' end",
            "CUSIP": "cusip",
            "Receiving firm": "receiving_firm_id",
            "Delivering firm": "delivering_firm_id",
        },
    ),
    "stock_loan": (
        "At stake",
        "sum(amount_at_stake)",
        "fct_loan_breaks where business_date = $day and amount_at_stake > 0",
        FIRMS | {"Loan break": "case break_type when 'mismatch' then 'Loan mismatch' end"},
    ),
    "book_breaks": (
        "At stake",
        "sum(amount_at_stake)",
        "fct_book_breaks where business_date = $day",
        {
            "Service": "service",
            "Contra": "their_contra_id",
            "CUSIP": "their_cusip",
            "Participant": "participant_id",
            "Book break": "(select title from marts.dim_item_kinds "
            "where kind = 'book_missing' and break_type = 'house_only')",
        },
    ),
    "data_quality": (
        "Findings",
        "count(*)",
        "fct_findings where business_date between $day and $until and file_status <> 'superseded' "
        "and (file_status, file_name) <> ('refused', 'gcf_752_20261218.sim.dat')",
        {"Feed": "coalesce(feed, format)", "Outcome": WORDS("outcome"), "Rule": "rule"},
    ),
}


@pytest.fixture(scope="module")
def site(new_warehouse, tmp_path_factory, clearday):
    """The first `up` reaches no package index. The second does."""
    folder = tmp_path_factory.mktemp("dashboards")
    with new_warehouse(Home(folder / "a home")) as warehouse:
        ours = os.environ | {
            "CLEARDAY_HOME": str(warehouse.home.root),
            "CLEARDAY_DATABASE_URL": make_conninfo("", **warehouse.parameters),
            "AIRFLOW__SCHEDULER__SCHEDULER_IDLE_SLEEP_TIME": "10",
            **WITHOUT_SCHEDULES,
        }
        # Other tests' homes may be starting on the usual ports just now.
        for name in ("airflow-api", instance.SERVICE):
            Services(warehouse.home).port(name, free_port())
        offline = {"UV_OFFLINE": "1", "UV_NO_CACHE": "1", "XDG_CACHE_HOME": str(folder)}
        try:
            failed = clearday("up", env=ours | offline, exit_code=1)
            airflow = re.search(r"Airflow +(\S+)", failed.stdout)[1]
            with urllib.request.urlopen(f"{airflow}/api/v2/monitor/health") as answer:
                airflow_status = answer.status
            printed = clearday("up", env=ours).stdout
            address, password = re.search(r"Dashboards +(\S+)\n.*password (\w+)", printed).groups()
            yield SimpleNamespace(
                warehouse=warehouse,
                environment=ours,
                without_superset=(failed, airflow_status),
                printed=printed,
                address=address,
                password=password,
            )
        finally:
            clearday("down", env=ours)


@pytest.fixture(scope="module")
def signed_in(site):
    with chromium() as browser:
        page = browser.new_page(base_url=site.address, viewport={"width": 2200, "height": 900})
        page.set_default_timeout(120_000)
        outside = set()

        def watch(request):
            is_ours = request.url.startswith((site.address, "blob:", "data:"))
            if not is_ours and request.failure != "csp":  # the page's policy stops those unsent
                outside.add(request.url)

        page.on("requestfinished", watch)
        page.on("requestfailed", watch)
        page.goto("/")
        # A late answer to the form's own requests would put back the cookie of before signing in.
        page.wait_for_load_state("networkidle")
        page.fill("#username", instance.USER)
        page.fill("#password", site.password)
        page.keyboard.press("Enter")
        page.wait_for_url(f"{site.address}/superset/dashboard/clearday-morning/**")
        yield Dashboards(page), outside


@pytest.fixture
def shown(signed_in):
    dashboards, outside = signed_in
    yield dashboards
    assert not outside


@pytest.fixture(scope="module")
def loaded(site):
    awkward_days.live_through(site.warehouse)
    return site.warehouse


@pytest.fixture(scope="module")
def desk(site, signed_in):
    address, password = re.search(r"Desk +(\S+)\n.*password (\w+)", site.printed).groups()
    return sign_in(signed_in[0].page.context.browser, address, "admin", password)


def value(warehouse, query, *values):
    [row] = rows(warehouse, query, *values)
    return next(iter(row.values()))


def as_tile(figure):
    return f"{figure:,}" if isinstance(figure, int) else dollars(figure)


def test_airflow_comes_up_when_superset_cannot_be_installed(site):
    done, airflow_status = site.without_superset
    assert airflow_status == 200
    assert "Dashboards" not in done.stdout
    assert re.search("Cannot install Superset.*Airflow is up without", done.stderr, re.DOTALL)


def test_another_up_only_says_where_things_are(site, clearday):
    again = clearday("up", env=site.environment)
    assert (again.stdout, again.stderr) == (site.printed, "")


def test_an_empty_warehouse_says_what_to_do(shown):
    shown.wait_for("morning")
    assert "clearday run FILE" in shown.text("Notices")


def test_status_the_report_the_desk_and_the_dashboards_agree_on_awkward_days(
    site, loaded, shown, desk, clearday, tmp_path
):
    report, figures, notices, reports = shown.page.context.browser.new_page(), {}, {}, {}
    shown.open("morning")
    for day in (None, WEDNESDAY, TUESDAY):
        chosen = ["--date", day] if day else []
        status = clearday("status", "--json", *chosen, env=site.environment).stdout
        clearday("report", "-o", tmp_path / "report.html", *chosen, env=site.environment)
        report.set_content((tmp_path / "report.html").read_text())
        desk.goto(f"?day={day}" if day else ".")
        if day:
            shown.choose({"Business date": str(day)})

        figures[day], notices[day] = surfaces.from_status(status), shown.text("Notices")
        assert surfaces.from_report(report) == figures[day]
        assert surfaces.from_desk(desk) == figures[day]
        assert surfaces.from_morning_dashboard(shown) == figures[day]
        reports[day] = report.inner_text("body")
        assert not re.search(r"fct_|lock_up|marts|_date", reports[day])

    def gcf_funds(day):
        """For each settlement date: its standing, and whether it has an amount and reasons."""
        return {
            date.fromisoformat(settles): (
                one.standing,
                one.amount is not None,
                one.reason_count > 0,
            )
            for (source, _, settles), one in figures[day]["payments"].items()
            if source == "GCF funds"
        }

    stated, lacking = ("final", True, False), ("incomplete", False, True)
    friday = figures[None]
    assert friday["refused"] == set(REFUSED.values())
    assert friday["feeds"]["netting"] == ("refused", 0, 0)
    assert friday["feeds"]["nscc-03701"][0] == "in, 1 refused"
    assert friday["feeds"]["gcf-752"][0] == "in"
    assert friday["feeds"]["odd"] == ("in", 10, 4)
    assert "GCF reconciliation: nothing was checked" in reports[None]
    assert gcf_funds(None) == {FRIDAY: stated, date(2026, 12, 21): lacking}
    assert any(one.unconfirmed_to_pay for one in figures[WEDNESDAY]["payments"].values())
    assert friday["not known"] > 0
    assert figures[WEDNESDAY]["feeds"]["netting"][0] == "missing"
    assert "netting for 2026-12-16: missing" in notices[WEDNESDAY]
    assert gcf_funds(WEDNESDAY) == {WEDNESDAY: stated, THURSDAY: lacking}
    assert gcf_funds(TUESDAY) == {TUESDAY: stated, WEDNESDAY: stated}
    assert figures[TUESDAY]["refused"] == {REFUSED["today, for Tuesday"]}
    assert 0 < figures[TUESDAY]["items"] < figures[WEDNESDAY]["items"] < friday["items"]


def test_tabs_keep_the_filters_and_what_was_not_checked_has_no_figure(loaded, shown):
    shown.choose({"Business date": str(WEDNESDAY), "Service": "GCF"})
    shown.follow_tab("positions_and_funds")

    assert shown.text("Day shown") == "Wednesday, December 16, 2026"
    assert {row["Service"] for row in shown.rows("Net positions")} == {"GCF"}
    assert shown.figure("GCF checks that break") == "No data"
    assert "Not checked: this day has no loaded gcf-754 file" in shown.text("Notices")

    shown.click_first_mark("Settlement ladder")
    net = "select sum(net_amount) from marts.fct_net_positions where service = 'GCF'"
    assert shown.figure("Net") == dollars(
        value(loaded, f"{net} and settlement_date = %s", THURSDAY)
    )


@pytest.mark.parametrize("name", DASHBOARDS)
def test_a_dashboard_opens_on_its_latest_day_and_follows_every_filter(loaded, shown, name):
    tile, measure, source, filters = FIGURES[name]
    latest = THURSDAY if name == "stock_loan" else FRIDAY
    earlier = THURSDAY if name == "book_breaks" else WEDNESDAY
    assert set(filters) == set(DASHBOARDS[name].filters)

    def query(selected, day, until):
        chosen = source.replace("$day", f"date '{day}'").replace("$until", f"date '{until}'")
        return f"select {selected} from marts.{chosen}"

    shown.open(name)
    assert shown.text("Day shown") == f"{latest:%A, %B %-d, %Y}"
    assert ("no later loanet-output file" in shown.text("Notices")) == (name == "stock_loan")
    assert shown.figure(tile) == as_tile(value(loaded, query(measure, latest, "infinity")))
    empty = shown.page.locator(".chart-slice:has(.ant-empty)").all_inner_texts()
    assert [text.splitlines()[0] for text in empty] == EMPTY_ON_FRIDAY.get(name, [])

    values = f"array[{', '.join(filters.values())}]"
    whole = f"and array_position({values}, null) is null order by 1 limit 1"
    wanted = value(loaded, f"{query(values, earlier, earlier)} {whole}")
    chosen = dict(zip(filters, wanted, strict=True))
    shown.choose({"Business date": str(earlier)} | chosen)

    figure = value(loaded, f"{query(measure, earlier, earlier)} and {values} = %s", wanted)
    assert shown.figure(tile) == as_tile(figure)
    tables = [chart.title for chart in DASHBOARDS[name].charts if chart.kind == "table"]
    cells = {cell for title in tables for row in shown.rows(title) for cell in row.items()}
    assert {cell for cell in cells if cell[0] in chosen} <= set(chosen.items())
    assert ("Contra does not apply to the feeds" in shown.text("Notices")) == (name == "morning")


def test_a_click_on_a_bar_filters_by_its_label(loaded, shown):
    breaks = f"from marts.fct_loan_breaks where business_date = '{THURSDAY}'"
    largest = f"select contra_id {breaks} group by 1 order by sum(amount_at_stake) desc limit 1"
    theirs = f"{breaks} and contra_id = ({largest})"
    youngest = f"{theirs} and age_days = (select min(age_days) {theirs})"
    shown.open("stock_loan")

    shown.click_first_mark("At stake by contra", is_from_top=True)
    assert shown.figure("At stake") == dollars(
        value(loaded, f"select sum(amount_at_stake) {theirs}")
    )
    shown.click_first_mark("Breaks by days open")
    at_stake = value(loaded, f"select sum(amount_at_stake) {youngest}")
    assert shown.figure("At stake") == dollars(at_stake)
    assert {"Date", "What differs"} <= shown.rows("Breaks, largest")[0].keys()


def test_markup_shows_as_typed_and_a_click_on_a_line_takes_its_feed(loaded, shown):
    shown.open("data_quality")
    cells = {cell for row in shown.rows("The day's findings") for cell in row.values()}
    files = shown.rows("The day's files")
    assert {MARKUP_NAME, MARKUP_FIELD} <= cells
    assert (files[0]["File"], files[0]["Reject rate"]) == (MARKUP_NAME, "100.00%")
    assert shown.page.locator("td :is(b, i, img)").count() == 0

    shown.click_first_mark("Reject rate by feed")
    [feed] = {row["Feed"] for row in shown.rows("Arrivals and rejects")}
    assert feed in {row["Feed"] for row in files}


def test_an_item_leads_to_the_desk_and_to_its_trade(loaded, shown, desk):
    shown.open("items")
    assert [row["Closed by"] for row in shown.rows("Closed, latest")] == ["analyst"]
    row = shown.chart("Open, most urgent").locator("tbody tr", has_text="Uncompared trade").first
    desk.goto(row.get_by_role("link", name="Desk").get_attribute("href"))
    service, reference = re.match(r"(\w+): Uncompared trade (\S+)", desk.inner_text("h1")).groups()
    assert reference in row.inner_text()

    row.get_by_role("link", name="Trade").click()
    shown.wait_for("trades")
    assert {one["Trade"] for one in shown.rows("One trade's")} == {f"{service} {reference}"}


def test_the_trade_filter_finds_any_reference_and_keeps_twins_apart(loaded, shown):
    shown.open("trades")
    shown.choose({"Business date": str(THURSDAY), "Trade": CASED_REFERENCE.swapcase()})
    assert [row["Known as"] for row in shown.rows("What has the")] == [CASED_REFERENCE]

    shown.choose({"Trade": SHARED_ID})
    twins = [f"GCF {SHARED_ID}", f"GSD {SHARED_ID}"]
    assert [row["Trade"] for row in shown.rows("One trade's")] == twins
    shown.filtering(shown.chart("The day's trades,").locator("tbody").get_by_text(twins[1]).click)
    assert [row["Trade"] for row in shown.rows("One trade's")] == twins[1:]
    assert [row["Service"] for row in shown.rows("What has the")] == ["GSD"]


def test_it_listens_on_loopback_and_shows_no_secret(site):
    home = site.warehouse.home
    processes = Services(home)._processes()
    pids = {process.pid for process in processes}
    sockets = [one for one in psutil.net_connections() if one.pid in pids]
    assert {one.laddr.ip for one in sockets} == {"127.0.0.1"}

    commands = [" ".join(one.info["cmdline"] or []) for one in psutil.process_iter(["cmdline"])]
    files = [*home.folder("logs").glob("*.log"), home.folder("superset") / installation.METADATA]
    exposed = "".join(commands + [path.read_text("latin-1") for path in files])
    for secret in ("superset-password", "superset-key", "reader-password"):
        assert home.secret(secret) not in exposed


def test_a_second_import_replaces_renamed_charts_and_drops_removed_ones(site):
    morning, *others, _removed = load_dashboards()
    renamed = morning.charts[0].model_copy(update={"title": "Feeds that came"})
    changed = [morning.model_copy(update={"rows": [[renamed]]}), *others]
    reader = reader_parameters(site.warehouse)
    files = bundle_files(changed, database_uri(reader), DESK)
    home = site.warehouse.home
    instance.import_bundle(installation.install(), home, files)

    with closing(sqlite3.connect(home.folder("superset") / installation.METADATA)) as metadata:
        for table, folder in {"slices": "charts", "tables": "datasets", "dbs": "databases"}.items():
            [count] = metadata.execute(f"select count(*) from {table}").fetchone()
            assert count == sum(path.startswith(folder) for path in files)
        titles = metadata.execute("select dashboard_title from dashboards").fetchall()
        assert sorted(titles) == sorted((one.title,) for one in changed)
        [uri] = metadata.execute("select sqlalchemy_uri from dbs").fetchone()
        assert f"//{reader['user']}:" in uri


def test_supersets_import_page_takes_the_zip(site, shown):
    page = shown.page
    files = bundle_files(load_dashboards(), database_uri(reader_parameters(site.warehouse)), DESK)
    token = page.request.get("/api/v1/security/csrf_token/").json()["result"]
    upload = {"name": "a.zip", "mimeType": "application/zip", "buffer": zipped(files)}
    answer = page.request.post(
        "/api/v1/dashboard/import/",
        headers={"X-CSRFToken": token},
        multipart={"formData": upload, "overwrite": "true"},
        timeout=120_000,
    )
    assert answer.ok, answer.text()
    assert page.request.get("/api/v1/dashboard/").json()["count"] == len(DASHBOARDS)


def test_a_viewer_sees_the_figures_saves_nothing_and_is_signed_out_by_a_new_password(
    site, loaded, shown
):
    page = shown.page
    users = Users(site.warehouse)
    users.add("viewer", Role.VIEWER, "first password", "root")
    viewer = sign_in(page.context.browser, site.address, "viewer", "first password")
    query = "select sum(amount_at_stake) from marts.fct_action_items where state <> 'snoozed'"
    expect(viewer.get_by_text(dollars(value(loaded, query))).first).to_be_visible(timeout=120_000)
    token = viewer.request.get("/api/v1/security/csrf_token/").json()["result"]
    for kind in ("dashboard", "chart", "dataset"):
        answer = viewer.request.post(f"/api/v1/{kind}/", headers={"X-CSRFToken": token}, data={})
        assert answer.status == 403

    users.set_password("viewer", "second password", "root")
    assert viewer.request.get("/api/v1/dashboard/").status == 401
    viewer = sign_in(page.context.browser, site.address, "viewer", "second password")
    users.remove("viewer", "root")
    assert viewer.request.get("/api/v1/dashboard/").status == 401
