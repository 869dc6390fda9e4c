"""However a record's bytes have shifted, nothing that is shown has a customer's account."""

import random

import pytest

from clearday.layouts import get_format
from clearday.ledger import files
from clearday.reports.staged_record import read_record
from tests.support.files import Verbatim, file_bytes, make_file
from tests.support.pipeline import rows, run, run_without_marts

ACCOUNT = "QZQZQZQZQZQZ"
SAMPLES = 600


def shown(warehouse, file_id, numbers):
    with warehouse.connect() as connection:
        [file] = files.get(connection, [file_id])
        return [read_record(connection, warehouse.catalogue, file, number) for number in numbers]


def shifted(line, before, chance):
    """Some bytes before the account are lost, or blanks come in. The length stays right."""
    at = chance.randrange(2, before)
    by = chance.choice([1, 8, 30, 32, *chance.sample(range(2, 300), 4), chance.randrange(600)])
    moved = chance.choice([line[:at] + b" " * by + line[at:], line[:at] + line[at + by :]])
    return moved[: len(line)].ljust(len(line))


@pytest.mark.parametrize(
    ("format", "name", "others"),
    [
        ("cbrs-asset", "A", {}),
        ("cbrs-asset", "A", {"record_content": "04"}),
        ("cbrs-asset", "T", {}),
        ("cbrs-output", "AO", {}),
        ("cbrs-output", "AO", {"system_action": "3", "system_reject_reason": "01"}),
        ("cbrs-output", "TO", {}),
        ("loanet-input", "detail", {}),
        ("loanet-output", "detail", {}),
        ("nscc-utc", "detail", {}),
        ("nscc-utc", "detail", {"reject_code": "12"}),
    ],
)
def test_no_shift_shows_an_account_or_lets_one_into_the_marts(
    warehouse, tmp_path, format, name, others
):
    layout = get_format(format).details[name]
    accounts = [field for field in layout.main if field.kind == "account"]
    record = name, others | {accounts[0].name: ACCOUNT, accounts[-1].name: ACCOUNT}
    lines, chance = file_bytes(format, *[record] * SAMPLES).splitlines(), random.Random(1)
    numbers = [number for number, line in enumerate(lines, 1) if ACCOUNT.encode() in line]
    for number in numbers[1:]:
        lines[number - 1] = shifted(lines[number - 1], accounts[0].start, chance)
    path = tmp_path / "shifted_20261214"
    path.write_bytes(b"\n".join(lines) + b"\n")

    [file_id] = run_without_marts(warehouse, path)

    public = ", ".join(f.name for f in layout.main if f.column_type and f not in accounts)
    spilt = f"from staging.{layout.table_name} where row({public})::text ~ 'QZQZQ'"
    assert rows(warehouse, f"select record_number {spilt} and not is_rejected") == []
    telling = [row["record_number"] for row in rows(warehouse, f"select record_number {spilt}")]
    records = shown(warehouse, file_id, [*numbers[:20], *telling[:40]])
    assert [one.record_number for one in records if "QZQZQ" in repr(one)] == []
    assert "037833100" in records[0].raw


def test_fillers_that_are_padded_or_in_modest_use_reject_nothing(warehouse, tmp_path):
    fillers = [f for f in get_format("cbrs-asset").details["A"].main if f.kind == "filler"]
    padded = {field.name: Verbatim("0" * field.width) for field in fillers}
    in_use = {field.name: Verbatim("AB") for field in fillers[-3:]}
    requests = ({"record_content": "04"} | one for one in (padded, in_use))

    run_without_marts(warehouse, make_file(tmp_path / "a", "cbrs-asset", *requests))

    assert rows(warehouse, "select distinct outcome from ledger.findings") == [{"outcome": "warn"}]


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
