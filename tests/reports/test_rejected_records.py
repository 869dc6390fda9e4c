"""Rejected records go to a workbook, and once mended come back as the bytes that were meant."""

import random
from datetime import date
from decimal import Decimal
from itertools import product
from operator import attrgetter

import openpyxl
import pytest

from clearday.layouts import Catalogue
from clearday.ledger import files
from clearday.pipeline.rejects import write_rejects
from clearday.preflight.write import write
from clearday.tables.problems import TableError
from clearday.writing.doubtful import MARK
from clearday.writing.encoding import field_encoder
from clearday.writing.outbound import WriteOptions, outbound_formats, write_table
from tests.support.files import DAY, Verbatim, file_bytes, make_file
from tests.support.pipeline import run, run_without_marts


@pytest.mark.parametrize(
    ("format", "key", "field", "is_whole"),
    [
        ("nscc-03701", "xref", "settlement_date", False),
        ("cbrs-asset", "control_number", "settlement_date", False),
        ("loanet-input", "xref", "delivery_date", True),
    ],
)
def test_a_mended_workbook_gives_the_record_that_was_meant(
    warehouse, tmp_path, format, key, field, is_whole
):
    own = {"cbrs-asset": {"record_content": "04"}, "loanet-input": {"rebate_rate_sign": "N"}}
    good, meant = (
        {key: f"2026348000000{number}", field: "2026-12-14", **own.get(format, {})}
        for number in (1, 2)
    )
    sent = make_file(tmp_path / "sent_20261214", format, good, meant | {field: Verbatim("soon")})
    [file_id] = run_without_marts(warehouse, sent)
    path = tmp_path / "rejects.xlsx"
    book = rejects_of(warehouse, file_id, path)

    with pytest.raises(TableError, match="soon"):
        write(format, path, tmp_path / "again.dat", date=DAY)
    cells = cells_of(book.active)[-1]
    assert field in cells["findings"].value
    cells[field].value = DAY
    book.save(path)
    write(format, path, tmp_path / "again.dat", date=DAY)

    expected = make_file(tmp_path / "meant", format, *[good] * is_whole, meant)
    assert (tmp_path / "again.dat").read_bytes() == expected.read_bytes()


def rejects_of(warehouse, file_id, path):
    with warehouse.connect() as connection, path.open("wb") as out:
        write_rejects(warehouse, *files.get(connection, [file_id]), out, "analyst")
    return openpyxl.load_workbook(path)


def cells_of(sheet):
    heading, *body = sheet.iter_rows()
    return [{name.value: cell for name, cell in zip(heading, row, strict=True)} for row in body]


# What a program does to a number's text, and what a person who sees the cell then does to that.
SPOILINGS = [
    (lambda text: "O".join(text.rsplit("0", 1)), lambda cell: cell.replace("O", "0")),
    (lambda text: text.replace("0", "O", 1), lambda cell: cell.replace("O", "0")),
    (lambda text: text.lstrip("0").rjust(len(text)), lambda cell: cell),
    (lambda text: text.lstrip("0"), lambda cell: cell),
    (lambda text: "$" + text[1:], lambda cell: cell.replace("$", "0")),
]
OTHER_FAULT = {"cusip": "037833101"}


def numbers_in(layout):
    return [
        field
        for field in layout.main
        if field.column_type in ("numeric", "bigint") and field.name not in layout.constants
    ]


def some_number(field, chance):
    """With a zero at each end of its text, and so with room to spoil."""
    if field.kind == "comma_decimal":
        return Decimal(chance.randrange(1, 10**5) * 10).scaleb(-chance.randint(1, 4))
    return Decimal(chance.randrange(1, 10 ** min(field.width - 2, 15)) * 10).scaleb(-field.scale)


@pytest.mark.parametrize(
    "format", outbound_formats(Catalogue.built_in()).values(), ids=attrgetter("name")
)
def test_mending_never_changes_a_numbers_scale(warehouse, tmp_path, format):
    """Spoil, export, mend, write, compare: each number is refused, or is the one that was meant."""
    chance, records, cases = random.Random(25), [], []
    for layout in format.details.values():
        for field, (spoil, mend) in product(numbers_in(layout), SPOILINGS * 2):
            meant = some_number(field, chance)
            sent = Verbatim(spoil(field_encoder(layout, field)(meant)))
            records.append((layout.name, OTHER_FAULT | {field.name: sent}))
            cases.append((field, meant, mend))
    [file_id] = run_without_marts(warehouse, make_file(tmp_path / "sent", format.name, *records))
    book = rejects_of(warehouse, file_id, path := tmp_path / "rejects.xlsx")

    def written():
        """The writer alone, since random numbers break other edits."""
        book.save(path)
        write_table(format, path, tmp_path / "again", WriteOptions(), default_date=DAY)
        lines = (tmp_path / "again").read_text("latin-1").splitlines()
        return lines[1:-1] if format.latest.header else lines

    with pytest.raises(TableError, match="is in doubt"):
        written()
    retyped = 0
    for cells, (field, meant, mend) in zip(cells_of(book.active), cases, strict=True):
        if isinstance(shown := cells[field.name].value, str):
            cells[field.name].value = mend(shown.removeprefix(MARK))
            if "_" in shown:  # no number, so the person must look it up
                cells[field.name].value = str(meant)
                retyped += 1
    assert retyped <= len(cases) / len(SPOILINGS)

    for line, (field, meant, _) in zip(written(), cases, strict=True):
        assert Decimal(line[field.span].replace(",", ".")).scaleb(-field.scale) == meant, field


def test_a_number_that_a_shift_left_readable_is_in_doubt(warehouse, tmp_path):
    line = file_bytes("nscc-03701", {"net_amount": "18725.00"})
    (tmp_path / "sent").write_bytes(line + line[:140] + b"0" + line[140:])
    [file_id] = run_without_marts(warehouse, tmp_path / "sent", fallback_date=DAY)

    [cells] = cells_of(rejects_of(warehouse, file_id, tmp_path / "rejects.xlsx").active)

    assert cells["net_amount"].value == "check: 1872.50"
    assert "may have shifted" in cells["findings"].value


@pytest.mark.with_marts
def test_trades_that_nscc_has_accepted_are_left_out(warehouse, tmp_path):
    faulty = {"currency": None}
    ours = [
        {"xref": "TAKEN", "quantity": Verbatim("100")},
        faulty | {"xref": "REFUSED"},
        faulty | {"xref": "UNANSWERED"},
        faulty | {"xref": "MENDED"},
        *[faulty] * 2,  # twins with no control number, of which one is accepted
        faulty | {"quantity": 7},
        {"xref": "CORRECTED"},
        faulty | {"xref": "CORRECTED", "trade_type": "C"},
    ]
    answers = [{"client_order_id": xref} for xref in ("TAKEN", "MENDED", None, "CORRECTED")]
    answers.append({"client_order_id": "REFUSED", "reject_code": "12"})
    [file_id, *_] = run(
        warehouse,
        make_file(tmp_path / "a_20261214", "nscc-03701", *ours),
        make_file(tmp_path / "b_20261214", "nscc-03701", {"xref": "MENDED"}),
        make_file(tmp_path / "utc_20261214", "nscc-utc", *answers),
    )

    book = rejects_of(warehouse, file_id, tmp_path / "rejects.xlsx")

    assert [row["record_number"].value for row in cells_of(book["Records"])] == [2, 3, 6, 7, 9]
    assert list(book["Left out"].values)[1:] == [
        (ours, f"NSCC has accepted it: record {theirs} of utc_20261214")
        for ours, theirs in ((1, 1), (4, 2), (5, 3))
    ]
    with pytest.raises(TableError, match="currency"):  # the second sheet is not in its way
        write("nscc-03701", tmp_path / "rejects.xlsx", tmp_path / "again_20261214")


@pytest.mark.with_marts
def test_transfers_that_cbrs_has_delivered_are_left_out_with_their_lots(warehouse, tmp_path):
    def package(number, types, **values):
        return [(name, {"control_number": f"2026348000000{number}", **values}) for name in types]

    ours = [one for n in range(1, 5) for one in package(n, "AT", quantity_sign="X")]
    answers = package(1, ["AO", "TO"]) + package(4, ["AO", "TO"])
    answers += package(2, ["AO", "TO"], system_action="3", system_reject_reason="01")
    [file_id, *_] = run(
        warehouse,
        make_file(tmp_path / "a_20261214", "cbrs-asset", *ours),
        make_file(tmp_path / "b_20261215", "cbrs-asset", *package(4, "AT")),
        make_file(tmp_path / "output", "cbrs-output", *answers, day=date(2026, 12, 15)),
    )

    book = rejects_of(warehouse, file_id, tmp_path / "rejects.xlsx")

    assert [row["record_number"].value for row in cells_of(book["Records"])] == [3, 4, 5, 6]
    assert [row["record_number"].value for row in cells_of(book["Left out"])] == [1, 2, 7, 8]
