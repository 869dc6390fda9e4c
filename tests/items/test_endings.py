"""How items leave the list: what the log says of it, and what never takes one off."""

from datetime import date, timedelta

import pytest

from clearday.items import acts
from clearday.ledger import actions, chains, definitions, register
from clearday.pipeline.build import build
from clearday.settings import Settings, load_settings
from clearday.settings.business_days import today_in_new_york
from tests.support.files import DAY, make_file
from tests.support.items import first, history, listed, loans, work
from tests.support.pipeline import adjust, execute, rows, run, stage

pytestmark = pytest.mark.with_marts

TODAY = today_in_new_york()
APRIL = date(2026, 4, 1)


def endings(warehouse):
    query = """
        select reference, event, acted_by, note from marts.fct_item_events
        where event in ('resolved', 'removed', 'aged_out') order by event_id
    """
    return {row.pop("reference"): tuple(row.values()) for row in rows(warehouse, query)}


def uncompared(path, xref, day=DAY, **terms):
    record = "07", {"xref": xref, "transaction_id": f"{xref:0>6}-{day:%m%d}"} | terms
    return make_file(path / f"gsd_{xref}.dat", "gsd-137", record, day=day)


def rejected_by_nscc(path, xref, day):
    dates = {"trade_date": str(day), "settlement_date": str(day + timedelta(days=1))}
    answer = {"client_order_id": xref, "reject_code": "02"} | dates
    return (
        make_file(path / f"trades_{day:%Y%m%d}", "nscc-03701", {"xref": xref} | dates, day=day),
        make_file(path / f"utc_{day:%Y%m%d}", "nscc-utc", answer, day=day),
    )


def test_files_and_acts_that_wait_together_are_told_apart(warehouse, tmp_path):
    repo = "07", {"xref": "R", "amount": "100030010.00"}
    pair = (("07", {"xref": name, "transaction_id": f"00000{name}-1214"}) for name in "DE")
    one, other, two, repos, _ = run(
        warehouse,
        *(uncompared(tmp_path, xref) for xref in "AB"),
        make_file(tmp_path / "two.dat", "gsd-137", *pair),
        make_file(tmp_path / "gcf.dat", "gcf-752", repo),
        loans(tmp_path, {"L": 1000, "M": 2000}),
    )
    warehouse.home.settings_file.write_text("[tolerances]\nrepo_interest = 100\n")
    with warehouse.connect() as connection:
        definitions.note_changes(connection, warehouse.home)
        actions.withdraw(connection, [one], "Not ours", "first")
        actions.withdraw(connection, [other], "A test", "second")
        actions.replay(connection, [repos], "In case", "operator")
    adjust(warehouse, two, 2, "void", by="ann")
    adjust(warehouse, two, 3, "void", by="bob")
    later = DAY + timedelta(days=1)
    news = loans(tmp_path, {"M": 2000}, later), uncompared(tmp_path, "C", later)

    run(warehouse, *news, settings=load_settings(warehouse.home))

    ended = endings(warehouse)
    assert ended.pop("00000A-1214") == (
        *("removed", "first"),
        "first withdrew gsd_A.dat: Not ours (audit entry 2).",
    )
    assert ended.pop("00000B-1214")[:2] == ("removed", "second")
    assert ended.pop("L") == (
        *("resolved", "clearday"),
        "Its cause was gone once compare_20261215 was loaded.",
    )
    assert [ended.pop(f"00000{name}-1214")[1] for name in "DE"] == ["ann", "bob"]
    # The replay of its own file may have changed nothing, and no act on another service did it.
    [(event, by, note)] = ended.values()
    assert (event, by) == ("removed", "clearday, operator")
    assert note.startswith("One of these took its cause away: ")
    assert "clearday.toml: Added. The file's owner is" in note


def test_an_adjustment_is_named_in_every_file_that_it_follows_into(warehouse, tmp_path):
    def trade(xref):
        return "07", {"xref": xref, "transaction_id": f"{xref:0>6}-1214"}

    files = run(
        warehouse,
        *(
            make_file(tmp_path / f"{own}.dat", "gsd-137", *map(trade, names))
            for own, names in {"X": "ABX", "Y": "BAY"}.items()
        ),
    )
    for file_id, by in zip(files, ("ann", "bob"), strict=True):
        adjust(warehouse, file_id, 2, "void", by)
    run(warehouse)

    assert {reference: ending[:2] for reference, ending in endings(warehouse).items()} == {
        "00000A-1214": ("removed", "ann"),
        "00000B-1214": ("removed", "bob"),
    }


def test_only_notices_and_causes_from_before_the_list_age_out(warehouse, tmp_path):
    settings = Settings(desk={"items_from": APRIL})
    before = APRIL - timedelta(days=1)
    theirs = {"submitter_id": "00000777", "contra_id": "00000501"}
    dates = dict.fromkeys(("initiated_date", "settlement_date", "processing_date"), str(APRIL))
    run(
        warehouse,
        *rejected_by_nscc(tmp_path, "OLD", before),
        *rejected_by_nscc(tmp_path, "KEPT", APRIL),
        make_file(tmp_path / "basis", "cbrs-output", ("AO", theirs | dates), "TO", day=APRIL),
        settings=settings,
    )
    [notice] = listed(warehouse, "kind = 'cost_basis_received'").values()
    assert (notice["amount_at_stake"], notice["is_overdue"]) == (0, False)
    assert (notice["participant_id"], notice["contra_id"]) == ("00000501", "00000777")
    kept = first(warehouse, "reference = 'KEPT'")

    run(warehouse, loans(tmp_path, {"L": 1}, date(2026, 6, 1)), settings=settings)

    assert listed(warehouse)[kept]["is_overdue"]
    assert history(warehouse, kept) == ["opened"]
    ended = endings(warehouse)
    assert {reference: ending[0] for reference, ending in ended.items()} == {
        "OLD": "aged_out",
        notice["reference"]: "aged_out",
    }
    assert "before 2026-04-01 (desk.items_from)" in ended["OLD"][2]

    build(warehouse, Settings(desk={"items_from": before}))
    assert history(warehouse, first(warehouse, "reference = 'OLD'"))[1:] == ["aged_out", "reopened"]


def test_the_list_starts_a_month_before_the_first_build_and_stays_there(warehouse):
    def items_from(settings):
        build(warehouse, settings)
        [row] = rows(warehouse, "select value from ledger.state where name = 'setting items_from'")
        return date.fromisoformat(row["value"])

    execute(warehouse, "delete from ledger.list_start")
    assert items_from(Settings(desk={"approval_amount": 1})) == TODAY - timedelta(days=30)
    execute(warehouse, "update ledger.list_start set items_from = items_from - 100")
    assert items_from(Settings()) == TODAY - timedelta(days=130)


def test_what_outgrows_its_close_or_its_snooze_comes_back(warehouse, tmp_path):
    settings = Settings(desk={"approval_amount": 1050})
    run(warehouse, loans(tmp_path, {"A": 1000, "B": 1000, "C": 500, "D": 500}), settings=settings)
    a, b, c, d = (first(warehouse, f"reference = '{name}'") for name in "ABCD")
    work(warehouse, [a, b], acts.close("Agreed", None))
    work(warehouse, [c, d], acts.snooze(TODAY + timedelta(days=3), "Later"))

    grown = {"A": 1050, "B": "1049.99", "C": 550, "D": "549.99"}
    run(warehouse, loans(tmp_path, grown, DAY + timedelta(days=1)), settings=settings)

    states = {key: item["state"] for key, item in listed(warehouse).items()}
    assert states == {a: "open", c: "open", d: "snoozed"}


def test_a_deadline_passes_by_the_clock_and_weighs_as_money_does(warehouse, tmp_path):
    day = TODAY - timedelta(days=9)
    # By the days to the deadline, and the millions at stake.
    order = [(9, 102), (-1, 1), (9, 100), (0, 2), (9, 11), (4, 3)]
    files = [
        uncompared(
            tmp_path,
            str(place),
            day,
            trade_date=str(day),
            settlement_date=str(TODAY + timedelta(days=days)),
            amount=millions * 1_000_000,
        )
        for place, (days, millions) in enumerate(order)
    ]
    run(warehouse, *files)

    items = rows(warehouse, "select * from marts.fct_action_items order by priority desc")
    assert [((i["deadline"] - TODAY).days, i["amount_at_stake"] / 10**6) for i in items] == order
    assert [item["is_overdue"] for item in items] == [days < 0 for days, _ in order]


def test_a_change_by_hand_never_reaches_the_log(warehouse, tmp_path):
    run(warehouse, loans(tmp_path, {"A": 1000, "B": 2000, "C": 3000}))
    a, b, c = (first(warehouse, f"reference = '{name}'") for name in "ABC")
    execute(warehouse, "update ledger.items set state = 'closed' where reference = 'A'")
    execute(warehouse, "update ledger.items set amount_at_stake = 1 where reference = 'B'")
    execute(warehouse, "delete from ledger.items where reference = 'C'")

    stage(warehouse, loans(tmp_path, {"A": 1001, "B": 2000}, DAY + timedelta(days=1)))
    build(warehouse, Settings())

    assert listed(warehouse).keys() == {a, b}
    assert [history(warehouse, item)[1:] for item in (a, b, c)] == [["changed"], [], ["resolved"]]
    [entry] = rows(warehouse, "table marts.fct_audit_log")
    assert (entry["action"], entry["subject"]) == ("mend", "ledger.items")
    with warehouse.connect() as connection:
        assert not register.fault(connection)
        head = chains.head(connection, "item_events")
        assert not chains.fault(connection, "ledger.item_events", head)
