"""One Superset, from its first `up` on an empty warehouse to each page in a browser.

Starting it is slow, so the tests share it, in the order in which they stand.
"""

import os
import re
import sqlite3
import urllib.request
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest
from playwright.sync_api import expect
from psycopg.conninfo import make_conninfo

from clearday.airflow.users import Users
from clearday.core.home import Home
from clearday.core.people import Role
from clearday.core.services import Services
from clearday.core.text import dollars
from clearday.dashboards import installation, instance
from clearday.dashboards.bundle import bundle_files, database_uri, zipped
from clearday.dashboards.declarations import load_dashboards
from clearday.pipeline.demo import backdate_arrivals, prepare_demo
from clearday.settings import load_settings
from clearday.warehouse.access import reader_parameters
from tests.support.browser import chromium
from tests.support.browser import signed_in as sign_in
from tests.support.files import Verbatim, make_file
from tests.support.pipeline import rows, run

pytestmark = pytest.mark.services
expect.set_options(timeout=90_000)

DASHBOARDS = {dashboard.name: dashboard for dashboard in load_dashboards()}
MARKUP_NAME = "<b>bold &amp; <img src=x><script>.dat"
MARKUP_FIELD = "<i>a  b"
LATEST = "(select max(business_date) from marts.fct_files where status = 'loaded')"
FIGURES = {
    "morning": (
        "At stake in open items",
        "select sum(amount_at_stake) from marts.fct_action_items",
    ),
    "trades": (
        "Trades with an event on the day",
        f"select count(*) from marts.fct_trades where last_event_date = {LATEST}",
    ),
    "positions_and_funds": (
        "Net",
        "select sum(net_amount) from marts.fct_net_positions "
        f"where settlement_date - {LATEST} between 1 and 30",
    ),
    "cost_basis": (
        "Waiting for cost basis",
        "select count(*) from marts.fct_action_items "
        "where kind in ('cost_basis_requested', 'cost_basis_rejected')",
    ),
    "stock_loan": (
        "At stake",
        f"select sum(amount_at_stake) from marts.fct_loan_breaks where business_date = {LATEST}",
    ),
    "data_quality": (
        "Records rejected",
        "select sum(records_rejected)::int from marts.fct_files "
        f"where business_date = {LATEST} and status = 'loaded'",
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
        }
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
        page = browser.new_page(base_url=site.address, viewport={"width": 1600, "height": 900})
        page.set_default_timeout(120_000)
        outside = set()

        def watch(request):
            is_ours = request.url.startswith((site.address, "blob:", "data:"))
            if not is_ours and request.failure != "csp":  # the page's policy stops those unsent
                outside.add(request.url)

        page.on("requestfinished", watch)
        page.on("requestfailed", watch)
        page.goto("/")
        page.fill("#username", instance.USER)
        page.fill("#password", site.password)
        page.keyboard.press("Enter")
        page.wait_for_url(f"{site.address}/superset/dashboard/clearday-morning/**")
        yield page, outside


@pytest.fixture
def page(signed_in):
    page, outside = signed_in
    yield page
    assert not outside


@pytest.fixture(scope="module")
def loaded(site):
    """The demo's files, and one with markup in its name and in a field."""
    warehouse = site.warehouse
    files = prepare_demo(warehouse.home)
    last_day = max(path.name for path in files.glob("gcf_754_*"))[8:16]
    name = f"nscc_03701_{last_day} {MARKUP_NAME}"
    record = {"cusip": Verbatim(MARKUP_FIELD)}
    make_file(files / name, "nscc-03701", record)
    run(warehouse, files, settings=load_settings(warehouse.home))
    backdate_arrivals(warehouse)
    return warehouse


def value(warehouse, query):
    [row] = rows(warehouse, query)
    return next(iter(row.values()))


def chart(page, title):
    return page.locator(f'.chart-slice[data-test-chart-name="{title}"]')


def figure(page, title):
    return chart(page, title).locator(".header-line")


def visit(page, name):
    """Follows the link, as a user does, and waits until every chart has drawn or given up."""
    dashboard = DASHBOARDS[name]
    if dashboard.slug in page.url:
        page.goto(f"/superset/dashboard/{dashboard.slug}/")
    else:
        page.locator("#MARKDOWN-links").get_by_role("link", name=dashboard.title).click()
    expect(chart(page, dashboard.charts[-1].title)).to_be_attached()
    ending = page.locator("canvas, td, .header-line, .ant-empty, [role=alert]")
    expect(page.locator(".chart-slice", has=ending)).to_have_count(len(dashboard.charts) + 1)
    assert page.locator("[role=alert]").all_inner_texts() == []


def choose(page, filter_name, text):
    box = page.locator(f"input#NATIVE_FILTER-{filter_name.replace(' ', '-')}").first
    box.click()
    box.fill(text)
    page.locator(".ant-select-item-option").get_by_text(text, exact=True).click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Apply").click()


def test_airflow_comes_up_when_superset_cannot_be_installed(site):
    done, airflow_status = site.without_superset
    assert airflow_status == 200
    assert "Dashboards" not in done.stdout
    assert re.search("Cannot install Superset.*Airflow is up without", done.stderr, re.DOTALL)


def test_another_up_only_says_where_things_are(site, clearday):
    again = clearday("up", env=site.environment)
    assert (again.stdout, again.stderr) == (site.printed, "")


def test_an_empty_warehouse_says_what_to_do(page):
    visit(page, "morning")
    expect(chart(page, "Day shown").get_by_role("cell")).to_contain_text("clearday run FILE")


@pytest.mark.parametrize("name", DASHBOARDS)
def test_a_dashboard_opens_on_the_latest_day_with_every_chart_right(page, loaded, name):
    visit(page, name)
    assert page.locator(".chart-slice:has(.ant-empty)").all_inner_texts() == []
    day = value(loaded, f"select {LATEST}")
    expect(chart(page, "Day shown").get_by_role("cell")).to_have_text(f"{day:%A, %B %-d, %Y}")
    title, query = FIGURES[name]
    wanted = value(loaded, query)
    assert wanted
    shown = f"{wanted:,}" if isinstance(wanted, int) else dollars(wanted)
    assert figure(page, title).inner_text() == shown


def test_markup_shows_as_typed(page, loaded):
    visit(page, "data_quality")
    cells = chart(page, "The day's findings").get_by_role("cell")
    expect(cells.first).to_be_visible()
    visible = "|".join(cells.all_inner_texts()).replace("\N{WORD JOINER}", "")
    assert MARKUP_NAME in visible
    assert MARKUP_FIELD in visible
    assert page.locator("td :is(b, i, img)").count() == 0


def test_filters_choose_the_day_and_the_contra(page, loaded):
    [chosen] = rows(
        loaded,
        "select business_date, contra_id, sum(amount_at_stake) as at_stake "
        f"from marts.fct_loan_breaks where business_date < {LATEST} "
        "group by 1, 2 order by 3 desc nulls last, 1 limit 1",
    )
    visit(page, "stock_loan")
    choose(page, "Business date", str(chosen["business_date"]))
    day = f"{chosen['business_date']:%B %-d,}"
    expect(chart(page, "Day shown").get_by_role("cell")).to_contain_text(day)
    choose(page, "Contra", chosen["contra_id"])
    expect(figure(page, "At stake")).to_have_text(dollars(chosen["at_stake"]))


def test_a_typed_reference_finds_an_old_trades_events(page, loaded):
    [trade] = rows(
        loaded,
        "select xref, transaction_id from marts.fct_trades "
        "where status = 'cancelled' and xref is not null order by last_event_date, xref limit 1",
    )
    visit(page, "trades")
    choose(page, "Trade", trade["xref"])
    events = page.locator('.chart-slice[data-test-chart-name^="One trade"]')
    row = events.locator("tr", has_text=trade["transaction_id"])
    expect(row.filter(has_text="Cancelled").first).to_be_visible()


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
    files = bundle_files(changed, database_uri(reader))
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


def test_supersets_import_page_takes_the_zip(site, page):
    files = bundle_files(load_dashboards(), database_uri(reader_parameters(site.warehouse)))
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
    site, loaded, page
):
    users = Users(site.warehouse)
    users.add("viewer", Role.VIEWER, "first password", "root")
    viewer = sign_in(page.context.browser, site.address, "viewer", "first password")
    _, query = FIGURES["morning"]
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
