"""With `approval_amount` set, nothing on the desk takes that much out of the totals on one word."""

import zipfile
from datetime import timedelta
from decimal import Decimal

import pytest

from clearday.desk.app import ROUTERS
from clearday.ledger import approvals, audit, chains
from clearday.reports.actions import open_actions
from clearday.settings import load_settings
from clearday.settings.business_days import today_in_new_york
from tests.support.files import DAY, file_bytes, make_file
from tests.support.items import first, history, listed, loans
from tests.support.pipeline import execute, rows, run

pytestmark = pytest.mark.with_marts

NEXT_WEEK = str(today_in_new_york() + timedelta(days=7))
LOANS = {"LARGE": 50_000_000} | {f"{letter}1": 900_000 for letter in "ABCDEFGHIJKM"}
FILES = "table marts.fct_files order by file_id"
SETTINGS = "[desk]\napproval_amount = 10_000_000\nitems_from = 2026-01-01\n"


def trades(reference, quantity):
    """Their money is only in the quantity and the price."""
    terms = {"quantity": quantity, "price": "100", "principal_amount": "0", "net_amount": "0"}
    return file_bytes("nscc-03701", {"xref": reference, **terms})


class Firm:
    def __init__(self, warehouse, desk, folder):
        self.warehouse, self.folder = warehouse, folder
        self.analyst, self.approver, self.admin = map(desk, ("analyst", "approver", "admin"))
        self.desk = desk

    def run(self, *paths):
        return run(self.warehouse, *paths, settings=load_settings(self.warehouse.home))

    def file(self, name):
        query = "select max(file_id) from ledger.receipts where file_name = %s"
        return f"files/{rows(self.warehouse, query, name)[0]['max']}"

    def upload(self, name, content):
        self.analyst.submit("files", {"file": (name, content)}).raise_for_status()

    def compare(self, amounts):
        return loans(self.folder / "other", amounts).read_bytes()

    def totals(self):
        with self.warehouse.one_look() as look:
            actions = open_actions(look, DAY.max)
        counting = "select file_id from marts.fct_files where status = 'loaded' order by 1"
        return actions.amount_at_stake, rows(self.warehouse, counting)

    def requests(self):
        with self.warehouse.connect() as connection:
            return {one.subject: one for one in approvals.waiting(connection)}

    def answer(self, person, subject, act="approve", text=""):
        return person.submit(f"requests/{self.requests()[subject].request_id}", act=act, text=text)


@pytest.fixture
def firm(warehouse, desk_of, tmp_path):
    warehouse.home.settings_file.write_text(SETTINGS)
    folder = tmp_path / "in"
    loans(folder, LOANS)
    (folder / "small.dat").write_bytes(trades("S", 99_999))
    (folder / "grows.dat").write_bytes(trades("G", 500_000))
    (folder / "junk.dat").write_text("junk")
    with zipfile.ZipFile(folder / "both.zip", "w") as container:
        container.writestr("one.dat", trades("O", 50_000))
        container.writestr("two.dat", trades("T", 50_000))
    firm = Firm(warehouse, desk_of(warehouse), tmp_path)
    firm.run(folder)
    return firm


def work_the_items(firm):
    large = first(firm.warehouse, "reference = 'LARGE'")
    unknown = first(firm.warehouse, "amount_at_stake is null")
    small = list(listed(firm.warehouse, "amount_at_stake = 900000"))
    for chosen in ({"id": large}, {"id": unknown}, {"id": small}, {"all": 99}):
        for act in ("close", "snooze"):
            firm.approver.submit("items", act=act, until=NEXT_WEEK, text="Ours", **chosen)
            firm.desk("APPROVER").submit("items", act="approve", **chosen)
            firm.analyst.submit("items", act="approve", **chosen)
            for other in ("take", "assign", "unassign", "note"):
                firm.approver.submit("items", act=other, to="x", text="Noted", **chosen)
            states = {one["state"] for one in listed(firm.warehouse).values()}
            assert states <= {"open", "awaiting_approval"}
            assert {large, unknown, *small} <= listed(firm.warehouse).keys()
            firm.approver.submit("items", act="reopen", text="No", **chosen).raise_for_status()


def correct_the_files(firm):
    for name in ("compare_20261214", "both.zip", "junk.dat"):
        for act in ("withdraw", "withdraw", "reinstate"):
            firm.approver.submit(firm.file(name), act=act, text="Not ours")
    firm.approver.submit(firm.file("compare_20261214"), act="replay", text="Again")
    amounts = {name: one.amount_at_stake for name, one in firm.requests().items()}
    assert amounts == {"compare_20261214": 60_800_000, "both.zip": 10_000_000, "junk.dat": None}


def answer_ones_own_requests(firm):
    for subject in firm.requests():
        assert firm.answer(firm.desk("APPROVER"), subject).status_code == 409
        assert firm.answer(firm.analyst, subject).status_code == 403


def upload_other_snapshots(firm):
    firm.upload("without_the_large", firm.compare({"A1": 900_000}))
    with zipfile.ZipFile(firm.folder / "packed.zip", "w") as container:
        container.writestr("without_the_small", firm.compare({"LARGE": 50_000_000}))
    firm.upload("packed.zip", (firm.folder / "packed.zip").read_bytes())
    # One that is withdrawn before it is read has an amount that is not known.
    firm.approver.submit(firm.file("without_the_large"), act="withdraw", text="Oops")
    assert firm.requests()["without_the_large"].amount_at_stake is None
    firm.answer(firm.approver, "without_the_large", "turn_down", "Never mind").raise_for_status()


def adjust_the_records(firm):
    for name, number, fields in [
        ("compare_20261214", 2, {"act": "void"}),
        ("compare_20261214", 2, {"act": "set", "set.amount": "1"}),
        ("small.dat", 1, {"act": "set", "set.quantity": "100,000"}),
    ]:
        path = f"{firm.file(name)}/records/{number}"
        assert "An approver must agree" in firm.approver.adjust(path, **fields).text
    assert firm.requests()["small.dat, record 1: set quantity to 100000 (was 99999)"]


def acknowledge_an_alert(firm):
    firm.analyst.submit("alerts/1/acknowledge")


def check_a_file(firm):
    firm.analyst.submit("sending", {"file": ("empty.dat", b"")})


def change_people(firm):
    firm.admin.submit("people", act="add", name="second", role="approver", password="long enough")
    firm.admin.submit("password", old="long enough", password="another one", again="another one")


ATTEMPTS = {
    "/items": work_the_items,
    "/files/{file_id}": correct_the_files,
    "/files/{file_id}/records/{number}/preview": adjust_the_records,
    "/files/{file_id}/records/{number}": adjust_the_records,
    "/requests/{request_id}": answer_ones_own_requests,
    "/files": upload_other_snapshots,
    "/alerts/{alert_id}/acknowledge": acknowledge_an_alert,
    "/sending": check_a_file,
    "/people": change_people,
    "/password": change_people,
}


def test_every_route_that_changes_anything_is_tried():
    routes = (route for router in ROUTERS for route in router.routes)
    assert {route.path for route in routes if route.methods != {"GET"}} == ATTEMPTS.keys()


def test_no_act_takes_that_much_out_on_one_word(firm):
    before = firm.totals()
    assert before[0] == 60_800_000

    for attempt in dict.fromkeys(ATTEMPTS.values()):
        attempt(firm)
    firm.run()

    assert firm.totals() == before
    held = {name: one for name, one in firm.requests().items() if one.act == "reinstate"}
    assert {name: (one.requested_by, one.amount_at_stake) for name, one in held.items()} == {
        "without_the_large": ("analyst", 59_900_000),
        "packed.zip": ("analyst", 10_800_000),
    }
    for page in ("", firm.file("packed.zip")):
        assert "$10,800,000.00" in firm.admin.get(page).text.partition("Awaiting approval")[2]

    # Nor by putting back what was held; but a second person lets it in.
    firm.answer(firm.admin, "without_the_large", "turn_down", "It is cut short")
    firm.approver.submit(firm.file("without_the_large"), act="reinstate", text="It is whole")
    firm.run()
    assert firm.totals() == before
    firm.answer(firm.admin, "without_the_large").raise_for_status()
    firm.run()
    assert firm.totals()[0] == 900_000


def test_less_takes_one_word_and_more_takes_two(firm):
    warehouse, large = firm.warehouse, first(firm.warehouse, "reference = 'LARGE'")
    eleven = list(listed(warehouse, "amount_at_stake = 900000 and reference <> 'M1'"))
    firm.analyst.submit("items", act="close", text="Booked twice", id=[*eleven, large])
    assert [history(warehouse, one)[-1] for one in (eleven[0], large)] == [
        "closed",
        "close_requested",
    ]
    firm.analyst.submit("items", act="reopen", text="Only later", id=large)
    firm.analyst.submit("items", act="snooze", until=NEXT_WEEK, text="They are shut", id=large)
    assert listed(warehouse)[large]["snoozed_until"] is None
    firm.approver.submit("items", act="approve", text="I called them", id=large)

    events = "select event, acted_by, note, approved_by from marts.fct_item_events"
    *_, approved, snoozed = rows(warehouse, f"{events} where reference = 'LARGE' order by event_id")
    assert [*approved.values()] == ["approved", "approver", "I called them", "approver"]
    assert [*snoozed.values()] == ["snoozed", "analyst", "They are shut", "approver"]
    assert str(listed(warehouse)[large]["snoozed_until"]) == NEXT_WEEK
    with warehouse.one_look() as look:
        assert open_actions(look, DAY.max).snoozed_amount == 50_000_000
    assert "1 snoozed, $50,000,000.00" in firm.analyst.get("").text
    assert "1 snoozed</a>, $50,000,000.00" in firm.analyst.get("items").text

    # A member that went on its own, a container that takes two, and a snapshot that loses little.
    for name in ("small.dat", "one.dat", "both.zip"):
        firm.approver.submit(firm.file(name), act="withdraw", text="Not ours")
    firm.approver.submit(firm.file("both.zip"), act="reinstate", text="Ours after all")
    firm.upload("corrected", firm.compare(LOANS | {"M1": 800_000}))
    firm.upload("grows.dat", trades("G", 500_000) + trades("H", 1))  # which loses nothing
    firm.run()
    assert not firm.requests()
    assert {one["file_name"]: one["status"] for one in rows(warehouse, FILES)} == {
        "compare_20261214": "superseded",
        "corrected": "loaded",
        "grows.dat": "loaded",
        "small.dat": "withdrawn",
        "one.dat": "withdrawn",
        "two.dat": "loaded",
        "both.zip": "unpacked",
        "junk.dat": "refused",
    }
    assert first(warehouse, "reference = 'M1' and amount_at_stake = 800000")


def test_a_small_file_or_record_is_judged_by_the_items_that_rest_on_it(
    warehouse, desk_of, tmp_path
):
    warehouse.home.settings_file.write_text(SETTINGS)
    firm, folder = Firm(warehouse, desk_of(warehouse), tmp_path), tmp_path / "in"
    large = {"xref": "LARGE", "transaction_id": "000002-1214", "amount": 50_000_000}
    make_file(folder / "large", "gsd-137", ("07", large))
    make_file(folder / "small", "gsd-137", "02")
    make_file(folder / "book_20261214.csv", "book-trades", {})
    make_file(
        folder / "ours", "loanet-input", {"xref": "L2", "amount": 20_000_000, "quantity": 7}, {}
    )
    make_file(folder / "compare", "loanet-output", {})
    firm.run(folder)

    record = f"{firm.file('small')}/records/2"
    firm.approver.adjust(record, act="set", **{"set.transaction_id": "000002-1214"})
    for name in ("book_20261214.csv", "compare", "small"):
        firm.approver.submit(firm.file(name), act="withdraw", text="Not ours")

    assert [(one.act, one.amount_at_stake) for one in firm.requests().values()] == [
        ("adjust", 50_000_000),
        ("withdraw", 50_000_000),
        ("withdraw", 20_000_000),
    ]


def test_an_approval_has_both_names_and_is_of_the_money_that_was_asked_for(firm):
    warehouse, name = firm.warehouse, "compare_20261214"
    large = first(warehouse, "reference = 'LARGE'")
    with warehouse.connect() as connection:
        audit.record(connection, "Admin", "change_password", "APPROVER")
    mark = "admin, who asked, made or reset the login approver."

    firm.admin.submit("items", act="close", text="Ours", id=large)
    assert mark in firm.approver.submit("items", act="approve", id=large).text
    for page in (f"items/{large}", "audit?of=items", "items?state=closed"):
        assert mark in firm.analyst.get(page).text
    assert rows(warehouse, "select approval_mark from marts.fct_item_closings") == [
        {"approval_mark": mark}
    ]

    firm.admin.submit(firm.file(name), act="withdraw", text="Not ours")
    execute(warehouse, "update ledger.items set amount_at_stake = 6e7 where reference = 'A1'")
    assert "have it asked for again" in firm.answer(firm.approver, name).text
    execute(warehouse, "update ledger.items set amount_at_stake = 9e5 where reference = 'A1'")
    number = firm.requests()[name].request_id
    firm.answer(firm.approver, name, text="Agreed").raise_for_status()
    assert firm.approver.submit(f"requests/{number}", act="approve").status_code == 400

    query = (
        "select action, acted_by, reason, amount_at_stake, approved_by, approval_mark "
        "from marts.fct_audit_log where request_id = %s order by entry_id"
    )
    assert [tuple(one.values()) for one in rows(warehouse, query, number)] == [
        ("request", "admin", "Not ours", Decimal(60_800_000), None, None),
        ("approve", "approver", "Agreed", None, "approver", mark),
        ("withdraw", "admin", "Not ours", None, "approver", mark),
    ]
    for page in (firm.file(name), "audit"):
        assert mark in firm.analyst.get(page).text
    with warehouse.connect() as connection:
        head = chains.head(connection, "audit_log")
        assert not chains.fault(connection, "ledger.audit_log", head)
