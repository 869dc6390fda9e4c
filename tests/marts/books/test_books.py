"""The firm's own books against the clearing houses, from files to marts and commands."""

import random
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from clearday.alerts.causes import marts as alerts
from clearday.cli.display.story import print_story
from clearday.layouts import get_format
from clearday.reports.daily import daily_page
from clearday.reports.export import export_sheets
from clearday.reports.freshness import freshness
from clearday.reports.morning import read_morning
from clearday.reports.story import read_story
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK
from clearday.simulation import CURRENT_FORMATS, simulate
from tests.support import plain_books
from tests.support.files import DAY, make_file
from tests.support.pipeline import rows, run, stage, withdraw
from tests.support.plain_books import File

DAYS = [DAY + timedelta(days=n) for n in range(5)]
CUSIPS = ["9128283Q1", "9128283R9", "9128283S7", "9128283U2", "9128283V0", "9128283X6"]
SCOPES = {"positions": "open", "blotter": "day"}
SETTINGS = Settings(
    feeds={name: {"pattern": f"{name}*", "scope": scope} for name, scope in SCOPES.items()}
    | {"desk": {"pattern": "desk*", "services": ["GSD", "GCF"], "par_in_thousands": True}},
    tolerances={"book_amount": "0.05"},
)
BREAKS = """
    select feed, business_date, service, reference, break_type, differing_fields, amount_at_stake,
        age_days
    from marts.fct_book_breaks
"""


def tuples(warehouse, query):
    return sorted(tuple(row.values()) for row in rows(warehouse, query))


def items(warehouse):
    query = "select kind, reference from marts.fct_action_items where kind ~ 'book|await|record'"
    return tuples(warehouse, query)


def random_terms(chance, day):
    """Few values of each, so that strangers often agree."""
    quantity = chance.choice([100, 200, 300])
    return {
        "cusip": chance.choice(CUSIPS[:2]),
        "quantity": quantity,
        "amount": Decimal(quantity * 99),
        "trade_date": day,
        "settlement_date": chance.choice([day + timedelta(days=1), date(2026, 12, 21)]),
    }


def clearing_files(chance):
    details, trades, submitted = get_format("gsd-137").details, [], []
    for day in DAYS:
        events, records = [], []
        for trade in chance.sample(trades, len(trades) // 4):
            kind = chance.choice(["01", "06", "06", "03"])
            if kind == "06":
                trade |= {"previous_xref": trade["xref"], "xref": f"{trade['xref']}x"}
            events.append((kind, dict(trade)))
        for _ in range(12):
            trade = random_terms(chance, day) | {
                "transaction_id": f"{len(trades):06}-1214",
                "xref": f"G{chance.randrange(200)}",
                "transaction_type": chance.choice(["BUY", "SELL"]),
                "contra_id": "9777",
            }
            trades.append(trade)
            events.append((chance.choice(["07", "07", "07", "22"]), dict(trade)))
        events = [(k, {n: t[n] for n in t if n in details[k].fields}) for k, t in events]
        yield File(f"gsd_{day}", "gsd-137", day, events)

        for earlier in chance.sample(submitted, len(submitted) // 5):
            change = {"trade_type": "C", "net_amount": earlier["net_amount"] + 7}
            records.append(earlier | chance.choice([change, {"reversal": "R"}]))
        for _ in range(10):
            record = random_terms(chance, day) | {"xref": f"N{chance.randrange(150)}"}
            submitted.append(record | {"net_amount": record["amount"], "seller_id": "0777"})
            del submitted[-1]["amount"]
            records.append(submitted[-1])
        yield File(f"nscc_{day}", "nscc-03701", day, records)


def booked(chance, service, trade):
    """A trade's rows. A slip goes by the reference, so that it lasts."""
    row = {name: trade[name] for name in (*plain_books.LISTED, "quantity", "amount", "side")}
    row |= {"service": service, "reference": trade["reference"], "status": "Open"}
    row["contra_id"] = row["contra_id"].lstrip("0")
    half = row | {"quantity": row["quantity"] // 2, "amount": row["amount"] / 2}
    cancel = row | {"amount": -row["amount"], "quantity": -row["quantity"]}
    slips = [
        [],
        [half, half],
        [half | {"reference": f"{row['reference']}{part}"} for part in "ab"],
        [row, row | {"cusip": CUSIPS[2]}],
        [row | {"amount": row["amount"] + 1}],
        [row, cancel, row],
        [row, cancel | {"status": "Void"}],
        [row | {"status": "Void"}, half],
        [row | {"side": "SELL" if row["side"] == "BUY" else "BUY"}],
        [row | {"settlement_date": row["settlement_date"] - timedelta(days=1)}],
        [row | {"contra_id": "888", "quantity": 1}],
        [row | {"reference": row["reference"].rstrip("x")}],
        [row | {"reference": f"{row['reference']}z"}],
    ]
    if chance.random() < 0.05:
        return [one | {"amount": "TBD"} for one in chance.choice(slips)[:1]] + [half] * (
            chance.random() < 0.3
        )
    return random.Random(row["reference"].rstrip("x")).choice(slips + [[row]] * 7)


def books(chance, clearing):
    for day in DAYS:
        trades = [("GSD", trade) for trade in plain_books.gsd_trades(clearing, day)]
        trades += [("NSCC", trade) for trade in plain_books.nscc_trades(clearing, day)]
        for feed in SCOPES:
            book = [row for trade in trades for row in booked(chance, *trade)]
            chance.shuffle(book)
            yield File(f"{feed}_{day}.csv", "book-trades", day, book, feed)


def check_any_order(warehouse, folder, seed):
    chance = random.Random(seed)
    clearing = list(clearing_files(chance))
    files = [*clearing, *books(chance, clearing)]
    chance.shuffle(files)
    loaded, seen = {}, set()
    for dealt in files[:11], files[11:16], files[16:19], files[19:]:
        if loaded:
            withdraw(warehouse, [gone := chance.choice(sorted(loaded))])
            del loaded[gone]
        paths = [make_file(folder / f.name, f.format, *f.records, day=f.day) for f in dealt]
        loaded |= zip(run(warehouse, *paths, settings=SETTINGS), dealt, strict=True)

        expected = plain_books.book_breaks(list(loaded.values()), SCOPES)
        assert tuples(warehouse, BREAKS) == expected
        seen |= {(row[4], min(row[-1], 2)) for row in expected}
    assert len(seen) == 6


def test_books_and_clearing_files_in_any_order_give_the_plain_rules_breaks(empty, tmp_path):
    check_any_order(empty, tmp_path, seed=1)

    ids = "select count(distinct break_id) as ids, count(distinct (feed, service, reference))"
    [(id_count, key_count)] = tuples(empty, f"{ids} from marts.fct_book_breaks")
    assert id_count == key_count


@pytest.mark.parametrize("faults", [False, True])
def test_the_simulated_book_has_breaks_only_where_they_are_planted(empty, tmp_path, faults):
    formats = [name for name in CURRENT_FORMATS if not name.startswith(("cbrs", "loanet"))]
    seed = 2 if faults else 3
    simulate(tmp_path, days=2, records=400, seed=seed, last_day=DAY, formats=formats, faults=faults)
    run(empty, tmp_path, settings=SETTINGS)

    # Even with no faults, NSCC pends or loses a record now and then.
    query = """
        select distinct break_type, probable_reason is not null from marts.fct_book_breaks
        where reference not in (
            select xref from marts.fct_correspondent_trades
            where house_status in ('pended', 'not_returned')
        )
    """
    kinds = [(kind, told) for kind in ("book_only", "house_only") for told in (False, True)]
    assert tuples(empty, query) == [*kinds, ("mismatch", False)] * faults
    query = "select service, match_percent, break_count from marts.fct_book_match_rates"
    rates = [tuple(rate.values()) for rate in rows(empty, query)]
    assert [rate for rate in rates if (rate[1] == 100) == bool(rate[2])] == []


def gsd(number, xref, **terms):
    return "07", {"transaction_id": f"{number:06}-1214", "xref": xref} | terms


def test_a_desks_book_from_its_arrival_to_the_people(empty, tmp_path, capsys):
    def row(reference, **terms):
        return {"reference": reference, "quantity": "1000"} | terms

    huge = {"cusip": CUSIPS[5], "amount": "20000000.00"}
    book = [row("SAME", amount="995000.05"), row("CENTS", amount="995000.06")]
    book += [row("TYPO", cusip=CUSIPS[1], amount="959000.00"), row("HUGE", **huge)]
    book += [row("SPOILT", cusip=CUSIPS[2], quantity="lots"), row("SHIFTED", cusip=CUSIPS[3])]
    book += [row("1.2E+11", cusip=CUSIPS[4])]
    path = make_file(tmp_path / "desk_20261214.csv", "book-trades", *book)
    path.write_bytes(path.read_bytes().replace(b"GSD,SHIFTED", b"GSD,oh,SHIFTED"))
    run(empty, path, settings=SETTINGS)
    rejects = [("rejected_record", name) for name in ("SPOILT", path.name, path.name)]
    assert items(empty) == sorted([("clearing_file_awaited", path.name), *rejects])

    trades = [gsd(1, "SAME"), gsd(2, "CENTS"), gsd(3, "THEIRS", cusip=CUSIPS[1])]
    trades += [gsd(4, "SPOILT", cusip=CUSIPS[2]), gsd(5, "SHIFTED", cusip=CUSIPS[3])]
    trades += [gsd(6, "123456789012", cusip=CUSIPS[4]), gsd(7, "MISSED", contra_id="9888")]
    make_file(tmp_path / "in" / "gsd", "gsd-137", *trades)
    make_file(tmp_path / "in" / "gcf", "gcf-752", gsd(8, "LISTED"))
    run(empty, tmp_path / "in", settings=SETTINGS)
    breaks = [("book_mismatch", "CENTS"), ("book_only", "TYPO"), ("book_only", "HUGE")]
    breaks += [("book_missing", name) for name in ("THEIRS", "MISSED", "LISTED")]
    assert items(empty) == sorted([*breaks, *rejects])

    reason = (
        "Only the amount differs: 959000.00 in the book, 995000.00 at the clearing house "
        "(swapped digits)."
    )
    query = "select reference, probable_reference, probable_reason from marts.fct_book_breaks"
    assert tuples(empty, f"{query} where probable_break_id is not null") == [
        ("THEIRS", "TYPO", reason),
        ("TYPO", "THEIRS", reason),
    ]
    with empty.one_look() as connection:
        morning = read_morning(connection, freshness(connection), None)
        print_story(read_story(connection, "huge"))
        page = daily_page(connection)
        sheets = {title: list(sheet.rows) for title, sheet in export_sheets(connection, None, None)}
        raised = list(alerts.find(connection, SETTINGS.alerts, datetime.now(NEW_YORK)))
    [book] = morning.topics[0].lines
    assert book.line == "Book desk: 6 breaks, $122,979,000.06. Matched: GCF 0%, GSD 25%"
    assert "BUY 1,000,000 9128283X6; amount $20,000,000.00" in capsys.readouterr().out
    assert book.line in page
    assert sorted(row[3] for row in sheets["Book breaks"]) == sorted(name for _, name in breaks)
    assert {alert.command for alert in raised if "book " in alert.title} == {
        "clearday trade HUGE",
        "clearday trade LISTED",
    }

    # It replaces its own feed's book, and another feed's replaces nothing.
    mended = make_file(tmp_path / "desk2_20261214.csv", "book-trades", row("SAME"))
    other = make_file(tmp_path / "positions_20261214.csv", "book-trades", row("SAME"))
    run(empty, mended, other, settings=SETTINGS)
    query = "select file_name from marts.fct_files where status = 'loaded' and feed is not null"
    assert tuples(empty, query) == [(mended.name,), (other.name,)]
    assert ("book_mismatch", "SAME") in items(empty)
    assert not {*rejects, ("book_only", "HUGE")} & set(items(empty))


def test_each_entity_has_its_book_and_what_they_had_the_day_before_stays_covered(empty, tmp_path):
    def book(name, day, *references, **terms):
        records = [{"reference": reference} | terms for reference in references]
        return make_file(tmp_path / f"{name}_{day}.csv", "book-trades", *records, day=DAY)

    def breaks():
        query = "select business_date, reference, break_type, age_days from marts.fct_book_breaks"
        return tuples(empty, query)

    nscc = {"service": "NSCC", "participant_id": "501", "contra_id": "777"}
    clearing = [make_file(tmp_path / "gsd", "gsd-137", gsd(1, "G1"), gsd(2, "G2"))]
    clearing += [make_file(tmp_path / "gsd2", "gsd-137", gsd(3, "G3"), day=DAYS[1])]
    clearing += [make_file(tmp_path / "ours_20261214", "nscc-03701", {"xref": "N1"})]
    first = book("govco", DAYS[0], "G1", participant_id="9501")
    [first_id] = stage(empty, first)
    run(empty, *clearing, book("equityco", DAYS[1], "N2", **nscc))
    other = book("equityco", DAYS[0], "N2", **nscc)
    run(empty, other)
    of_nscc = [(DAYS[n], "N2", "book_only", n + 1) for n in (0, 1)]
    of_nscc += [(DAYS[0], "N1", "house_only", 1)]
    of_gsd = [(DAYS[0], "G2", "house_only", 1), (DAYS[1], "G2", "house_only", 2)]
    of_gsd += [(DAYS[1], name, "house_only", 1) for name in ("G1", "G3")]
    assert [one for one in breaks() if one[1][0] == "G"] == sorted(of_gsd)
    assert set(of_nscc) <= set(breaks())

    [mended] = run(empty, book("govco2", DAYS[0], "G1", "G2", participant_id="9501"))
    query = "select file_name from marts.fct_files where status = 'superseded'"
    assert tuples(empty, query) == [(first.name,)]
    assert (DAYS[1], "G2", "house_only", 1) in breaks()

    withdraw(empty, [mended, first_id])
    run(empty)
    assert not [one for one in breaks() if one[1][0] == "G"]


def test_no_break_is_claimed_until_the_houses_record_can_be_read(empty, tmp_path):
    def outcome():
        query = "select reference, break_type from marts.fct_book_breaks"
        [rates] = rows(empty, "table marts.fct_book_match_rates")
        return tuples(empty, query), rates["withheld_count"]

    whole = [gsd(1, "SPOILT", amount="999000.00"), gsd(2, "DROPPED", cusip=CUSIPS[1])]
    compared = "01", {"transaction_id": "000003-1214", "xref": "NO-TERMS"}
    path = make_file(tmp_path / "gsd", "gsd-1017", *whole, compared)
    damaged = path.read_bytes().replace(b"999,000", b"99?,000").replace(b"07DROPPED", b"??DROPPED")
    path.write_bytes(damaged)
    book = [{"reference": name} for name in ("SPOILT", "NO-TERMS", "NEVER-SENT")]
    book += [{"reference": "DROPPED", "cusip": CUSIPS[1]}]
    first, _ = run(empty, path, make_file(tmp_path / "book_20261214.csv", "book-trades", *book))
    assert outcome() == ([("NEVER-SENT", "book_only")], 3)

    withdraw(empty, [first])
    run(empty, make_file(tmp_path / "again", "gsd-1017", *whole, gsd(3, "NO-TERMS"), compared))
    assert outcome() == ([("NEVER-SENT", "book_only"), ("SPOILT", "mismatch")], 0)


def test_the_streets_trades_and_nsccs_answers_as_they_stood_on_each_day(empty, tmp_path):
    dates = {"settlement_date": "2026-12-18"}

    def answer(reference, code="00", **terms):
        return {"client_order_id": reference, "reject_code": code} | dates | terms

    def street(reference, **terms):
        return answer(reference, market="010", execution_id=f"E-{reference}", **terms)

    def row(reference, participant="501"):
        terms = {"cusip": "US0378331005", "quantity": "100", "amount": "18,725.00"}
        firms = {"contra_id": "777", "participant_id": participant}
        return {"service": "NSCC", "reference": reference} | terms | firms | dates

    ours = [{"xref": name} | dates for name in ("KEPT", "PENDED", "REJECTED", "HELD")]
    ours += [{"xref": "OTHERS", "submitter_id": "0502", "buyer_id": "0502"} | dates]
    make_file(tmp_path / "ours_20261214", "nscc-03701", *ours)
    first = [answer("KEPT"), answer("PENDED", "30"), answer("REJECTED", "09")]
    first += [answer("HELD", "30"), street("UNREAD", side="?")]
    make_file(tmp_path / "utc_20261214", "nscc-utc", *first, street("S1"), street("S2"))
    reversal = street("S2", trade_report_type="4", side="2")
    make_file(tmp_path / "utc_20261215", "nscc-utc", answer("PENDED", "09"), reversal)
    book = [*map(row, ("KEPT", "PENDED", "REJECTED", "E-S1", "S2", "HELD", "UNREAD"))]
    for day in DAYS[:2]:
        make_file(tmp_path / f"book_{day}.csv", "book-trades", *book)

    run(empty, tmp_path, settings=SETTINGS)

    query = "select business_date, reference, break_type, age_days from marts.fct_book_breaks"
    assert tuples(empty, query) == [
        (DAYS[0], "HELD", "book_only", 1),
        (DAYS[0], "REJECTED", "book_only", 1),
        (DAYS[1], "HELD", "book_only", 2),
        (DAYS[1], "PENDED", "book_only", 1),
        (DAYS[1], "REJECTED", "book_only", 2),
        (DAYS[1], "S2", "book_only", 1),
    ]
    query = "select reference from marts.fct_action_items where what_to_do ~ 'Submit it'"
    assert tuples(empty, query) == [("PENDED",), ("REJECTED",), ("S2",)]
