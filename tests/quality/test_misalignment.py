"""However a record's bytes have shifted, nothing that is shown has a customer's account."""

import random

import pytest

from clearday.layouts import get_format
from clearday.ledger import files
from clearday.reports.staged_record import read_record
from tests.support.files import Verbatim, file_bytes, make_file
from tests.support.pipeline import rows, run, run_without_marts

ACCOUNT = "QZQZQZQZQZQZ"
SAMPLES = 80


def shown(warehouse, file_id, numbers):
    with warehouse.connect() as connection:
        [file] = files.get(connection, [file_id])
        return [read_record(connection, warehouse.catalogue, file, number) for number in numbers]


@pytest.mark.parametrize(
    ("format", "others"),
    [
        ("cbrs-asset", {}),
        ("cbrs-asset", {"record_content": "04"}),
        ("cbrs-output", {}),
        ("loanet-input", {}),
        ("loanet-output", {}),
        ("nscc-utc", {}),
    ],
)
def test_no_shift_shows_an_account(warehouse, tmp_path, format, others):
    layout = next(iter(get_format(format).details.values()))
    accounts = [field for field in layout.main if field.kind == "account"]
    record = others | {accounts[0].name: ACCOUNT, accounts[-1].name: ACCOUNT}
    lines, chance = file_bytes(format, *[record] * SAMPLES).splitlines(), random.Random(1)
    numbers = [number for number, line in enumerate(lines, 1) if ACCOUNT.encode() in line]
    for number in numbers[1:]:
        line, at = lines[number - 1], chance.randrange(1, accounts[0].start)
        by = chance.choice([1, 2, 8, 20, 32, 32, 50, 100])
        moved = chance.choice([line[:at] + b" " * by + line[at:], line[:at] + line[at + by :]])
        lines[number - 1] = moved[: len(line)].ljust(len(line))
    path = tmp_path / "shifted_20261214"
    path.write_bytes(b"\n".join(lines) + b"\n")

    [file_id] = run_without_marts(warehouse, path)

    records = shown(warehouse, file_id, numbers)
    assert [one.record_number for one in records if "QZQZQ" in repr(one)] == []
    assert "037833100" in records[0].raw


def test_a_record_with_a_few_mistakes_still_shows(warehouse, tmp_path):
    mistakes = {"cusip": Verbatim("NOT CUSIP"), "delivery_date": Verbatim("soon")}
    [file_id] = run_without_marts(warehouse, make_file(tmp_path / "a", "loanet-input", mistakes))

    assert "NOT CUSIP" in shown(warehouse, file_id, [2])[0].raw
    assert {"found": "soon"} in rows(warehouse, "select found from ledger.findings")


@pytest.mark.with_marts
def test_a_shifted_records_item_has_none_of_its_values(warehouse, tmp_path):
    mistaken = {"delivery_date": Verbatim("soon")}
    lines = file_bytes("loanet-input", mistaken, {}).splitlines()
    lines[2] = (lines[2][:5] + b"QZ" + lines[2][5:])[: len(lines[2])]
    path = tmp_path / "shifted_20261214"
    path.write_bytes(b"\n".join(lines) + b"\n")

    run(warehouse, path)

    query = "select cusip from marts.fct_action_items where kind = 'rejected_record'"
    assert rows(warehouse, f"{query} order by record_number") == [
        {"cusip": "037833100"},
        {"cusip": None},
    ]
