"""Records that share a key cost no more than others. Rows are counted, as times would vary."""

import random
from datetime import date

import pytest

from clearday.ledger import builds
from tests.support.files import Verbatim, make_file
from tests.support.pipeline import reinstate, rows, run, withdraw

MANY = 400
ROWS_READ = """
    select relname, seq_tup_read + coalesce(idx_tup_fetch, 0) from pg_stat_xact_user_tables
    where schemaname in ('intermediate', 'marts')
"""


@pytest.fixture
def rows_read(monkeypatch):
    """By table, in the last build."""
    counts, succeed = {}, builds.succeed

    def count_and_succeed(connection, *arguments):
        counts.update(connection.execute(ROWS_READ).fetchall())
        succeed(connection, *arguments)

    monkeypatch.setattr(builds, "succeed", count_and_succeed)
    return counts


def trades(record_type, **values):
    return [(record_type, {"transaction_id": f"{n:06}-1214"} | values) for n in range(MANY)]


def assets(first, **lot):
    for n in range(first, first + MANY):
        named = {"transaction_type": "10", "acats_sequence": None, "cusip": f"{n:09}"}
        yield "A", named
        yield "T", {"transaction_type": "10", "cusip": named["cusip"]} | lot


def test_no_table_is_read_once_for_each_record_on_a_key(own_demo, tmp_path, rows_read):
    garbled = {"transaction_id": Verbatim("junk"), "trade_date": Verbatim("junk")}
    files = {
        "gsd-137": [*trades("07"), *trades("07", **garbled), "01"],
        "gsd-1019": ["17"] * MANY,
        "nscc-03701": [{"xref": "X", "quantity": 0}] * MANY,
        "nscc-utc": [{"client_order_id": "X", "trade_report_type": "2"}] * MANY,
        "cbrs-asset": [*assets(0), *assets(MANY, currency="???")],
        "loanet-output": [{}] * MANY + [{"amount": Verbatim("junk")}] * MANY,
    }
    for name, records in files.items():
        make_file(tmp_path / f"{name}_20261221", name, *records, day=date(2026, 12, 21))

    run(own_demo, tmp_path)

    listed = "select service from marts.fct_action_items where kind = 'rejected_record'"
    listed = rows(own_demo, f"{listed} group by service having count(*) >= {MANY}")
    assert {row["service"] for row in listed} == {"GSD", "NSCC", "CBRS", "Loanet"}
    assert rows_read["int_trades"] > MANY
    assert {table: n for table, n in rows_read.items() if n > MANY * MANY / 4} == {}


def test_a_zones_file_pairs_again_only_the_loans_that_it_bears_on(own_demo, tmp_path):
    chance, day = random.Random(3), date(2026, 12, 21)

    def send(name, zone, *records):
        path = tmp_path / f"{name}_{zone}"
        return run(
            own_demo, make_file(path, name, *records, day=day, header={"compare_zone": zone})
        )

    def loan(xref, contra="00000777", **values):
        return {"xref": xref, "contra_id": contra, "quantity": chance.randint(1, 5)} | values

    def pairs(contra):
        query = "select xmin, break_type, our_xref from intermediate.int_loan_pairs"
        query += " where business_date = %s and contra_id like %s order by our_xref"
        return [tuple(row.values()) for row in rows(own_demo, query, day, f"%{contra}")]

    def types(contra):
        return [pair[1:] for pair in pairs(contra)]

    ours, theirs = {"comparison_result": "W"}, {"comparison_result": "T"}
    unreadable = loan("C", "00000999", amount=Verbatim("junk"), **ours)
    send("loanet-output", "1", loan("A", **ours), loan("B", "00000888", **ours), unreadable)
    apart = pairs("888")
    assert (types("777"), types("999")) == ([("we_know", "A")], [])

    other_zone = send("loanet-output", "2", loan(None, **theirs), loan(None, "00000999", **theirs))
    assert (types("777"), types("999")) == ([("mismatch", "A")], [("they_know", None)])
    book = send("loanet-input", "3", loan("C", "00000999"))  # stands in for the unreadable one
    assert types("999") == [("mismatch", "C")]
    matched = send("loanet-output", "4", loan("C", "00000555"))  # so it no longer does
    assert types("999") == [("they_know", None)]

    for act, file_ids, expected in [
        (withdraw, matched, [("mismatch", "C")]),
        (withdraw, other_zone, [("we_know", "C")]),
        (withdraw, book, []),
        (reinstate, book, [("we_know", "C")]),
    ]:
        act(own_demo, file_ids)
        run(own_demo)
        assert types("999") == expected
    assert types("777") == [("we_know", "A")]
    assert pairs("888") == apart
