from decimal import Decimal

import openpyxl
import pytest

from tests.support.files import make_file
from tests.support.pipeline import rows, run


def exported(clearday, folder, *options):
    clearday("export", "-o", folder / "out.xlsx", *options)
    sheets = {
        sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(folder / "out.xlsx")
    }
    return {
        title: [dict(zip(heading, row, strict=True)) for row in body]
        for title, (heading, *body) in sheets.items()
    }


def test_the_workbook_holds_every_open_item_and_break(demo, clearday, tmp_path):
    book = exported(clearday, tmp_path)
    items = rows(demo, "select * from marts.fct_action_items")
    by_id = {item["action_item_id"]: item for item in items}
    listed = [by_id.pop(row["action_item_id"]) for row in book["Action items"]]
    amounts = [Decimal(str(row["amount_at_stake"] or 0)) for row in book["Action items"]]
    assert (amounts, by_id) == ([item["amount_at_stake"] or 0 for item in listed], {})
    assert listed == sorted(listed, key=lambda item: -item["priority"])

    def of_kind(start):
        return [item for item in items if item["kind"].startswith(start)]

    assert {row["break_id"] for row in book["Loan breaks"]} == {
        item["action_item_id"] for item in of_kind("loan_")
    }
    assert len(book["GCF breaks"]) == len(of_kind("gcf_break")) > 0
    assert {row["transaction_id"] for row in book["Trades"] if row["status"] == "uncompared"} == {
        item["reference"] for item in of_kind("trade_uncompared")
    }


def test_a_counterparty_gets_only_its_own_rows(demo, clearday, tmp_path):
    [loan, *_] = rows(demo, "select * from marts.fct_loan_breaks order by business_date")
    day, contra = loan["business_date"], loan["contra_id"]
    book = exported(clearday, tmp_path, "--date", day, "--contra", contra.lstrip("0"))
    assert list(book) == ["Action items", "Trades", "Loan breaks"]
    assert {int(row["contra_id"]) for sheet in book.values() for row in sheet} == {int(contra)}
    assert {(row["business_date"].date(), row["contra_id"]) for row in book["Loan breaks"]} == {
        (day, contra)
    }


def test_a_blank_contra_is_not_taken_for_all(demo, clearday, tmp_path):
    clearday("export", "-o", tmp_path / "out.xlsx", "--contra", "", exit_code=2)
    assert not list(tmp_path.iterdir())


@pytest.mark.with_marts
def test_a_counterparty_is_sent_nothing_of_our_own_or_of_another_firm(
    warehouse, clearday, tmp_path
):
    trades = [("07", {"transaction_id": f"00000{n}-1214", "xref": f"X{n}"}) for n in (1, 2)]
    trades[1][1]["contra_id"] = "9888"
    make_file(tmp_path / "in/gsd.dat", "gsd-137", *trades)
    make_file(tmp_path / "in/book_20261214.csv", "book-trades", {"amount": "1.00"})
    make_file(tmp_path / "in/nscc_20261214.dat", "nscc-03701", {"seller_id": "9777", "quantity": 0})
    run(warehouse, tmp_path / "in")
    for item in rows(warehouse, "select * from marts.fct_action_items where reference ~ '^000001'"):
        clearday("item", "note", item["action_item_id"], "--text", "They are always late")

    ours = exported(clearday, tmp_path, "--contra", "9777", "--internal")
    theirs = exported(clearday, tmp_path, "--contra", "9777")

    assert [row["kind"] for row in theirs["Action items"]] == ["trade_uncompared"]
    assert [row["xref"] for row in theirs["Trades"]] == ["X1"]
    for private in (
        "always late",
        "book_mismatch",
        "rejected_record",
        "gsd.dat",
        "what_to_do",
        "owner",
    ):
        assert private in repr(ours)
        assert private not in repr(theirs)

    namesake = {"contra_id": "00009777", "comparison_result": "W"}
    run(warehouse, make_file(tmp_path / "loans.dat", "loanet-output", namesake))

    refusal = clearday("export", "-o", tmp_path / "no.xlsx", "--contra", "9777", exit_code=2)
    assert "--service GSD --service Loanet" in refusal.stderr
    assert exported(clearday, tmp_path, "--contra", "9777", "--service", "gsd") == theirs
