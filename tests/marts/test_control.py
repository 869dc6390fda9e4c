"""Two days of faults and their remedies, as the control marts show them."""

from datetime import date

import pytest

from clearday.cli.display.run_summary import print_files
from clearday.ledger import files
from tests.support.files import Verbatim, make_file
from tests.support.marts import mart_contents
from tests.support.pipeline import rows, run

MONDAY, TUESDAY = date(2026, 12, 14), date(2026, 12, 15)
JUNK = {"quantity": Verbatim("junk")}
BOND = {"stock_or_bond": "B"}
REQUEST = {"record_content": "04", "submitter_id": "00000777", "contra_id": "00000501"}


def transfer(number, **fields):
    fields |= {"control_number": f"2026348000000{number}"}
    return [("A", fields), ("T", fields)]


def request(number):
    return "A", REQUEST | {"control_number": f"2026348000000{number}"}


FILES = {
    ("nscc_20261214.dat", "nscc-03701", MONDAY): [
        {"xref": "SENT AGAIN"} | JUNK,
        {"xref": "NEVER FIXED", "net_amount": "50.00"} | JUNK,
        {"xref": "BOND"} | BOND,
        {"xref": "BOND FIXED"} | BOND,
        {"xref": "TWICE"},
        {"xref": "BAD FIX"},
        {"xref": "BAD FIX", "trade_type": "C"} | JUNK,
    ],
    ("nscc_20261215.dat", "nscc-03701", TUESDAY): [
        {"xref": "SENT AGAIN"},
        {"xref": "BOND FIXED", "trade_type": "C", "net_amount": "9.00"} | BOND,
        {"xref": "TWICE"},
    ],
    ("nscc_20261215_ruined.dat", "nscc-03701", TUESDAY): [JUNK] * 1001,
    ("nscc_20260105.dat", "nscc-03701", date(2026, 1, 5)): [
        {"xref": "LONG AGO", "trade_date": "2026-01-05"} | JUNK
    ],
    ("cbrs_20261214.dat", "cbrs-asset", MONDAY): [
        *(request(1), request(2)),
        *transfer(3, **JUNK),
        *transfer(4, **JUNK),
    ],
    ("cbrs_20261215.dat", "cbrs-asset", TUESDAY): [*transfer(1), *transfer(3)],
    ("cbrs_20261215_more.dat", "cbrs-asset", TUESDAY): transfer(3, receiver_account="OTHER55501"),
    ("in_monday", "loanet-input", MONDAY): [{"xref": "CLOSED"}, {"xref": "RESENT"} | JUNK],
    ("out_monday", "loanet-output", MONDAY): [{"xref": "CLOSED", "comparison_result": "W"}],
    ("in_tuesday", "loanet-input", TUESDAY): [{"xref": x} for x in ("CLOSED", "GARBLED", "LOST")],
    ("out_tuesday", "loanet-output", TUESDAY): [
        {"xref": "CLOSED"},
        {"xref": "GARBLED", "amount": Verbatim("junk")},
    ],
}


@pytest.fixture(scope="module")
def marts(new_warehouse, tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    for (name, format, day), records in FILES.items():
        make_file(folder / name, format, *records, day=day)
    for name in "garbage_20261215.dat", "cbrs_20261214.dat":
        (folder / "broken").mkdir(exist_ok=True)
        (folder / "broken" / name).write_text("not a clearing file\n")
    with new_warehouse(with_marts=True) as warehouse:
        run(warehouse, folder)
        yield warehouse


def values(warehouse, query):
    return [tuple(row.values()) for row in rows(warehouse, query)]


def test_an_action_item_is_open_until_its_remedy_is_loaded(marts):
    query = "select kind, reference, amount_at_stake, age_days, record_number from "

    assert set(values(marts, query + "marts.fct_action_items")) == {
        ("bond_without_amount", "BOND", None, 2, 3),
        ("cost_basis_requested", "20263480000002", None, 2, 2),
        ("loan_not_returned", "LOST", 191_000, 1, 4),
        ("refused_file", "garbage_20261215.dat", None, 1, None),
        ("rejected_record", "20263480000004", None, 2, 5),
        ("rejected_record", "BAD FIX", None, 2, 7),
        ("rejected_record", "GARBLED", 191_000, 1, 3),
        ("rejected_record", "NEVER FIXED", 50, 2, 2),
        ("rejected_records", "nscc_20261215_ruined.dat", None, 1, None),
        ("repeated_records", "nscc_20261215.dat", None, 1, None),
    }


def test_warnings_that_span_files_are_findings(marts):
    query = """
        select file_name, record_number, message from marts.fct_findings
        where rule in ('CBRS-140', 'FILE-REPEAT') order by rule
    """
    shared_key, repeat = values(marts, query)

    assert shared_key[:2] == ("cbrs_20261215_more.dat", 1)
    assert repeat[0] == "nscc_20261215.dat"
    assert "nscc_20261214.dat" in repeat[2]
    assert "clearday withdraw" in repeat[2]


def test_a_run_names_the_file_that_repeats_another(marts, capsys):
    with marts.connect() as connection:
        print_files(connection, files.get(connection, range(100)), 0, ())

    assert "nscc_20261215.dat repeats 1 of the records of nscc_20261214" in capsys.readouterr().out


def test_a_file_shows_its_counts_and_why_it_was_refused(marts):
    query = """
        select status, records_read, records_accepted, records_rejected, reason is not null
        from marts.fct_files where file_name = 'cbrs_20261214.dat' order by status
    """

    assert values(marts, query) == [("loaded", 6, 2, 4, False), ("refused", 0, 0, 0, True)]


def test_no_mart_shows_a_whole_account_number(marts):
    text = repr(mart_contents(marts))

    assert "****0172" in text
    for account in "RCV4400172", "DLV9100458", "OTHER55501", "ACCT123456":
        assert account not in text


def test_settlement_days_skip_the_feds_holidays_too(marts):
    query = """
        select is_trading_day, is_settlement_day, previous_settlement_date, next_settlement_date
        from marts.dim_dates where calendar_date = '2026-10-12'
    """

    assert values(marts, query) == [(True, False, date(2026, 10, 9), date(2026, 10, 13))]
