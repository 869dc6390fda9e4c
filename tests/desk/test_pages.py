import html
import io
import re
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from clearday.core.text import dollars
from clearday.reports.item_list import SORTS
from tests.support.demo import LAST_DAY
from tests.support.files import Verbatim, file_bytes, make_file
from tests.support.items import first, history, listed
from tests.support.pipeline import rows, run

MARKUP = "<img src=x onerror=alert(1)>\"'"


def ids_on(page):
    return re.findall(r'href="/desk/items/([\w-]+)"', page.raise_for_status().text)


def test_every_kind_of_item_and_every_file_has_a_page(desk_of, demo):
    approver = desk_of(demo)("approver")
    for item in rows(demo, "select distinct on (service, kind) * from marts.fct_action_items"):
        page = approver.get(f"items/{item['action_item_id']}").raise_for_status().text
        assert item["what_to_do"] in html.unescape(page)
        assert ("The record" in page) == bool(item["record_number"])
        if item["kind"] in ("loan_mismatch", "gcf_break"):
            assert '<tr class="differs">' in page.partition('id="sides"')[2].partition("</table")[0]
    for file in rows(demo, "select distinct on (format, status) * from marts.fct_files"):
        assert file["file_name"] in approver.get(f"files/{file['file_id']}").raise_for_status().text


def test_the_bytes_at_fault_are_marked_and_accounts_masked(desk_of, demo):
    viewer = desk_of(demo)("viewer")
    query = "select * from marts.fct_findings where format = 'cbrs-asset' and positions <> '{}'"
    accounts = rows(demo, "select distinct receiver_account from staging.cbrs_asset__a")
    for finding in rows(demo, f"{query} limit 5"):
        page = viewer.get(f"files/{finding['file_id']}/records/{finding['record_number']}").text
        start, end = map(int, finding["positions"][0].split("-"))
        assert len("".join(re.findall("<mark>(.*?)</mark>", page))) >= end - start + 1
        assert not [one for one in accounts if (one["receiver_account"] or "?!") in page]


@pytest.mark.parametrize("sort", ["", *SORTS, "-amount"])
def test_paging_gives_each_item_once_in_any_order(desk_of, demo, sort, monkeypatch):
    monkeypatch.setattr("clearday.desk.paging.Paging.size", 30)
    monkeypatch.setattr("clearday.reports.actions._DEEPEST_HEAP", 30)
    viewer = desk_of(demo)("viewer")

    found = [
        one
        for page in range(-(-len(listed(demo)) // 30))
        for one in ids_on(viewer.get("items", params={"sort": sort, "page": page + 1}))
    ]

    assert sorted(found) == sorted(listed(demo))


def test_todays_figures_lead_to_their_items_and_mine_come_first(desk, own_demo):
    analyst, items = desk("analyst"), listed(own_demo)
    least = min(items, key=lambda one: items[one]["priority"])
    analyst.submit("items", act="take", id=least)

    today = analyst.get("").text
    assert dollars(sum(item["amount_at_stake"] or 0 for item in items.values())) in today
    links = re.findall(r'href="/desk/(items\?[^"]+)">(\d+)<', today)
    assert len(links) > 4
    for link, count in links:
        assert len(ids_on(analyst.get(html.unescape(link)))) == int(count)
    assert ids_on(analyst.get("items"))[0] == least != ids_on(desk("viewer").get("items"))[0]


def test_the_audit_page_lists_who_worked_on_which_item(desk, own_demo):
    one, other, *_ = listed(own_demo)
    desk("analyst").submit("items", act="note", id=one, text=MARKUP)
    desk("approver").submit("items", act="note", id=other, text="Called")

    def work(words):
        return desk("viewer").get("audit", params={"of": "items", "q": words})

    assert ids_on(work("")) == [other, one]
    assert ids_on(work("analyst noted")) == [one]
    assert "<img" not in work("").text


def test_a_whole_selection_is_acted_on_and_downloaded(desk, own_demo):
    analyst, loans = desk("analyst"), listed(own_demo, "service = 'Loanet'")
    one, *_ = loans

    form = {"act": "assign", "to": "loans", "service": "Loanet", "id": one, "text": "Yours"}
    assert analyst.submit("items", **form, all=len(loans) - 1).status_code == 409
    analyst.submit("items", **form, all=len(loans))

    assert listed(own_demo, "owner = 'loans' and last_note = 'Yours'").keys() == loans.keys()
    for answer, wanted in [
        (desk("viewer").get("items.xlsx?owner=LOANS"), loans.keys()),
        (analyst.submit("items", act="download", id=one), {one}),
    ]:
        headings, *body = openpyxl.load_workbook(io.BytesIO(answer.content)).active.values
        assert {row[headings.index("action_item_id")] for row in body} == wanted


def test_a_double_click_acts_once_and_says_so_both_times(desk, own_demo):
    item = first(own_demo, "true")
    form = {"token": desk("analyst").token(), "id": item, "text": "Agreed"}

    with ThreadPoolExecutor() as pool:
        for act in ("note", "close"):
            clicks = [
                pool.submit(desk("analyst").post, "items", data=form | {"act": act}) for _ in "12"
            ]
            assert all("1 item" in click.result().raise_for_status().text for click in clicks)

    assert history(own_demo, item) == ["opened", "noted", "closed"]


def test_an_uploaded_file_is_loaded_found_in_any_case_and_stays_text(desk, own_demo):
    analyst, approver = desk("analyst"), desk("approver")
    content = file_bytes("nscc-03701", {"xref": "MiXed1"}, {"cusip": Verbatim("<i>a</i>")})
    name = "<img src=x onerror=alert(1)>_20261218.dat"
    analyst.submit("files", {"file": (f"C:\\out\\../{name}", content)})
    assert "on the way" in analyst.get("files").text
    run(own_demo)
    [file] = rows(own_demo, "select * from marts.fct_files where file_name = %s", name)
    path, item = f"files/{file['file_id']}", first(own_demo, f"file_id = {file['file_id']}")
    analyst.submit("items", act="assign", to=MARKUP, id=item)
    analyst.submit("items", act="note", text=f"{MARKUP}\x00", id=item)
    approver.submit(path, act="withdraw", text=MARKUP)

    assert "NSCC correspondent records" in analyst.get("search?q=mixED1").text
    assert analyst.get(f"{path}/original").content == content
    pages = ["", "items", f"items/{item}", "files", path, f"{path}/records/2", "audit"]
    for page in [*pages, "search?q=<IMG"]:
        text = analyst.get(page).raise_for_status().text
        assert "&lt;img" in text
        assert not re.search("<img|<i>a", text, re.IGNORECASE)
    assert [tuple(row.values()) for row in rows(own_demo, ACTS)] == [
        ("analyst", "upload"),
        ("approver", "withdraw"),
        ("analyst", "download"),
    ]


ACTS = "select acted_by, action from marts.fct_audit_log order by entry_id"


def test_before_sending_checks_a_file_and_makes_one_only_of_a_table_that_passes(desk, own_demo):
    analyst, before = desk("analyst"), rows(own_demo, "select from ledger.receipts")
    spoiled = file_bytes("nscc-03701", {"cusip": Verbatim("NOT CUSIP")})
    assert "<mark>NOT CUSIP</mark>" in analyst.submit("sending", {"file": ("a.dat", spoiled)}).text

    query = "select * from marts.fct_files where format = 'loanet-input' and records_rejected > 0"
    workbook = analyst.get(f"files/{rows(own_demo, query)[0]['file_id']}/rejects.xlsx").content
    page = analyst.submit("sending", {"file": ("a.xlsx", workbook)}, format="loanet-input").text
    assert str(own_demo.home.root) not in page
    assert ("No file was made" in page, "Download" in page) == (True, False)

    book = openpyxl.load_workbook(io.BytesIO(workbook))
    for row in reversed(list(book.active.iter_rows(min_row=2))):
        if row[1].value:
            book.active.delete_rows(row[1].row)
    book.save(mended := io.BytesIO())
    page = analyst.submit("sending", {"file": ("a.xlsx", mended.getvalue())}, format="loanet-input")
    made = analyst.get(re.search(r'href="/desk/(sending/\w+)"', page.text)[1]).content
    assert len(made.splitlines()) == book.active.max_row + 1
    assert rows(own_demo, "select from ledger.receipts") == before


@pytest.mark.parametrize(
    "path",
    [
        *("?day=soon", "?day=0001-01-01", "?day=9999-12-31", "?day=2026-12-15"),
        *("items?page=-1", "items?page=999999999999", "items?sort=1;select", "items?age=3"),
        *("items?state=%00", "items?q=%00%25%5C", "items?file=999999999999", "items/%00"),
        *("search", "search?q=%00", "search?q=%ED%A0%80", "audit?page=999999999999"),
        *("files?page=0", "files?date=x", "files/x", f"files/{10**30}", "files/1/records/0"),
        *(f"files/1/records/{10**30}", "files/1?rule=%00", "static/..%2Fapp.py"),
    ],
)
def test_an_odd_address_gets_a_page_and_no_error(desk_of, demo, path):
    answer = desk_of(demo)("viewer").get(path)

    assert answer.status_code in (200, 400, 404)
    assert "<main" in answer.text


def test_before_the_first_build_every_page_leads_to_today(desk_of, warehouse):
    for path in ("", "items", "search?q=x", "audit"):
        assert "No files yet" in desk_of(warehouse)("viewer").get(path).raise_for_status().text


def test_funds_that_cannot_be_read_are_not_known_everywhere_and_lead_to_the_record(
    desk, own_demo, clearday, tmp_path
):
    unreadable = "21", {"total_funds_obligation": Verbatim("junk")}
    header = {"participant_id": "0002"}
    path = make_file(tmp_path / "<b>754", "gcf-754", unreadable, day=LAST_DAY, header=header)
    run(own_demo, path)
    viewer = desk("viewer")

    [row] = re.findall(r'GCF funds <span class="quiet">0002.*?</ul>', viewer.get("").text, re.S)
    item, record = re.findall(r'href="/desk/([^"]+)"', row)
    assert all(words in row for words in (">not known<", ">incomplete<", "&lt;b&gt;754"))
    assert "junk" in viewer.get(item).text
    assert "junk" in viewer.get(record).text

    status = clearday("status").stdout
    said = rf"GCF funds 0002 +not known +incomplete\n.*<b>754.*\s+\(item {item.split('/')[1]}\)"
    assert re.search(said, status)

    clearday("export", "-o", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    [payment] = [row for row in book["Payments"].values if row[2] == "0002" and "funds" in row[1]]
    assert payment[3:6] == ("not known", None, "incomplete")
    assert "<b>754" in {cell for row in book["Payment reasons"].values for cell in row}
