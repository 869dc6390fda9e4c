"""`check` warns of a record that would count twice, and never of one that must go again."""

from datetime import date

import pytest

from clearday.preflight.check import check_files
from clearday.settings import Settings
from tests.support.files import DAY, make_file
from tests.support.pipeline import run, run_without_marts

NEXT_DAY = date(2026, 12, 15)


def warned(found):
    return {finding.record: finding.found for finding in found if finding.rule == "FILE-SENT"}


@pytest.mark.with_marts
def test_nscc(warehouse, tmp_path, findings):
    correction = {"xref": "TAKEN", "trade_type": "C", "quantity": 50}
    reversal = {"reversal": "R", "submitter_side": "2", "buyer_id": "0777", "seller_id": "0501"}
    ours = [{"xref": xref} for xref in ("TAKEN", "REFUSED", "LOST", "UNDONE", None, None)]
    ours += [{"xref": xref, "currency": None} for xref in ("TAKEN ANYWAY", "FAULTY")]
    answers = [{"client_order_id": xref} for xref in ("TAKEN", "UNDONE", "TAKEN ANYWAY", None)]
    answers += [{"client_order_id": xref, "reject_code": "12"} for xref in ("REFUSED", None)]
    run(
        warehouse,
        make_file(tmp_path / "a_20261214", "nscc-03701", *ours),
        make_file(tmp_path / "utc_20261214", "nscc-utc", *answers),
        make_file(tmp_path / "b_20261215", "nscc-03701", correction),
        make_file(tmp_path / "utc_20261215", "nscc-utc", {"market": "001"}),
    )
    cases = [
        (
            {"xref": "TAKEN", "trade_type": "A", "price": "1"},
            "1 of a_20261214, which NSCC accepted",
        ),
        ({"xref": "TAKEN ANYWAY"}, "3 of utc_20261214, in which NSCC accepted it"),
        (correction, "1 of b_20261215"),
        (correction | {"net_amount": "9362.50"}, None),
        *[({"xref": xref}, None) for xref in ("REFUSED", "LOST", "FAULTY", "NEW")],
        ({"xref": "TAKEN", "trade_date": NEXT_DAY}, None),
        (reversal | {"xref": "UNDONE"}, None),
        ({"xref": "UNDONE"}, None),
        ({}, None),  # one of the twins with no control number was rejected, but only one
        ({}, "5 of a_20261214, which NSCC accepted"),
    ]
    path = make_file(tmp_path / "again_20261215", "nscc-03701", *(record for record, _ in cases))

    [found] = findings(path)

    assert warned(found) == {n: f"as record {said}" for n, (_, said) in enumerate(cases, 1) if said}
    assert warned(*findings(tmp_path / "b_20261215")) == {1: "as record 1 of b_20261215"}
    silenced = Settings(rules=[{"rule": "FILE-SENT", "outcome": "off", "reason": "to test"}])
    assert warned(*findings(path, settings=silenced)) == {}


@pytest.mark.with_marts
def test_cbrs(warehouse, tmp_path, findings):
    def package(number, types="AT", lot=None, **values):
        values["control_number"] = f"2026348000000{number}"
        return [(name, values | ((lot or {}) if name == "T" else {})) for name in types]

    echo, correction = ["AO", "TO"], package(5, record_content="02")
    contras = {"submitter_id": "00000777", "contra_id": "00000501", "reject_reason": "01"}
    answers = [
        *package(1, echo),
        *package(2, echo, system_action="3", system_reject_reason="01"),
        *package(3, echo),
        *package(3, ["AO"], record_content="03", **contras),
        *package(6, echo),
    ]
    run(
        warehouse,
        make_file(tmp_path / "a_20261214", "cbrs-asset", *(r for n in "1234" for r in package(n))),
        make_file(tmp_path / "b_20261215", "cbrs-asset", *correction),
        make_file(tmp_path / "first", "cbrs-output", *answers),
        make_file(tmp_path / "next", "cbrs-output", day=NEXT_DAY),
    )
    again = [record for number in "12346" for record in package(number)]
    again += correction + package(5, record_content="02", lot={"acquisition_date": "2020-01-02"})
    again += package(1, receiver_account="ANOTHER")

    [found] = findings(make_file(tmp_path / "again_20261215", "cbrs-asset", *again))

    assert warned(found) == {
        1: "as record 1 of a_20261214, which CBRS delivered",
        9: "as record 9 of first, which CBRS delivered",
        11: "as record 1 of b_20261215",
    }


def test_with_no_marts_it_is_not_checked_and_a_snapshot_needs_none(warehouse, tmp_path):
    paths = [make_file(tmp_path / name, name, {}) for name in ("loanet-input", "nscc-03701")]
    run_without_marts(warehouse, *paths, fallback_date=DAY)

    with check_files(warehouse, Settings(), paths, fallback_date=DAY) as checked:
        unchecked = [dict(file.not_checked).get("FILE-SENT") for file in checked.files.values()]
        assert not any(warned(checked.findings(number)) for number in checked.files)

    assert unchecked == [None, "needs the marts, which the next run builds"]
