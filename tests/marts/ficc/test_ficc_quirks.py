"""What FICC's records may hold beyond the usual, as it reaches the marts."""

from datetime import datetime
from decimal import Decimal

import pytest

from tests.support.files import DAY, Verbatim, make_file
from tests.support.pipeline import rows, run


def funds(path, day, hour, total):
    created_at = datetime(day.year, day.month, day.day, hour)
    record = "21", {"total_funds_obligation": Verbatim(total), "total_funds_obligation_sign": "D"}
    report = "12", {"print_image": "NETTING SUMMARY"}
    return make_file(path, "gcf-754", report, record, header={"created_at": created_at})


def changed(number, amount):
    trade = {"transaction_id": f"00000{number}-1214", "xref": f"X{number}"}
    return ("07", trade), ("33", trade | {"amount": Verbatim(amount)})


@pytest.fixture(scope="module")
def built(new_warehouse, tmp_path_factory):
    folder, old_day = tmp_path_factory.mktemp("files"), DAY.replace(year=2020)
    changes = *changed(1, "995100"), *changed(2, "995,100.5"), *changed(3, "ABOUT 1MM")
    make_file(folder / "gsd", "gsd-137", *changes)
    flags = {"cusip_error": None, "price_method_error": True, "amount_error": True}
    make_file(folder / "gcf", "gcf-752", ("09", flags), ("34", flags | {"xref": "X2"}))
    funds(folder / "a_later_and_punctuated", old_day, 18, "   1,234.50")
    funds(folder / "b_earlier_in_cents", old_day, 17, "00000099900")
    with new_warehouse(with_marts=True) as warehouse:
        run(warehouse, folder)
        yield warehouse


def test_a_new_amount_counts_as_typed_or_not_at_all(built):
    trades = rows(built, "select amount from marts.fct_trades where service = 'GSD' order by xref")
    found = rows(built, "select rule, outcome, found from marts.fct_findings")

    assert [trade["amount"] for trade in trades] == [995_100, Decimal("995100.50"), 995_000]
    assert found == [{"rule": "MRO-029", "outcome": "warn", "found": "ABOUT 1MM"}]


def test_a_reject_names_the_flags_that_the_spec_calls_a_filler(built):
    rejects = rows(built, "select error_fields from marts.fct_trade_rejects")

    assert rejects == [{"error_fields": ["amount", "price_method"]}] * 2


def test_a_754_supersedes_one_of_the_other_edition(built):
    query = "select edition, status, records_dropped from marts.fct_files where format = 'gcf-754'"
    files = {tuple(file.values()) for file in rows(built, query)}
    [total] = rows(built, "select total_funds_obligation from marts.fct_funds_settlement")

    assert files == {("2021", "loaded", 0), ("undated", "superseded", 0)}
    assert total == {"total_funds_obligation": Decimal("-1234.50")}
