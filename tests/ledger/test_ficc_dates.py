"""The day of a file of FICC's. In 2026, Good Friday is 3 April and Columbus Day 12 October."""

from datetime import date, datetime

import pytest

from clearday.ledger.ficc_dates import Obligations, Stamped, dates_of
from clearday.preflight.check import check_files
from clearday.settings import Settings
from tests.support.files import Verbatim, file_bytes, make_file
from tests.support.pipeline import rows, run, run_without_marts


def day(text):
    return date.fromisoformat(text if len(text) > 5 else f"2026-{text}")


def dated(*files, **settings):
    """Each is "made; due dates; obligation", or a 754's time alone. Gives their days."""
    stamped = []
    for number, file in enumerate(files):
        made, *netting = file.split("; ")
        due = netting[0].split() if netting else []
        obligation = netting[1] if len(netting) > 1 else f"own {number}"
        stamped.append(
            Stamped(
                file_id=number,
                format="gsd-1019" if netting else "gcf-754",
                feed=None,
                participant_id="9501",
                created_at=datetime.fromisoformat(f"2026-{made}"),
                obligations=Obligations(list(map(day, due)), [obligation]),
            )
        )
    found = dates_of(stamped, Settings(**settings))
    assert dates_of(reversed(stamped), Settings(**settings)) == found
    return " ".join(f"{found[number]:%m-%d}" for number in range(len(files)))


OPEN, SHUT = "04-02 22:00; 04-03", "04-02 22:00; 04-06; A"
CASES = {
    "an evening": (["12-15 22:00", "12-15 22:00; 12-16"], "12-15 12-15"),
    "the small hours": (["12-15 05:59", "12-15 06:00", "12-15 00:20; "], "12-14 12-15 12-14"),
    "a weekend": (["12-12 10:00", "12-13 22:00", "12-14 00:20"], "12-11 12-11 12-11"),
    "Columbus Day": (["10-12 22:00", "10-13 00:20", "10-12 22:00; 10-13"], "10-09 10-09 10-09"),
    "a 1019 of the next morning": (["12-15 08:00; 12-15"], "12-14"),
    "the latest of its dates": (["12-15 22:00; 12-15 12-16"], "12-15"),
    "an open Good Friday": ([OPEN, "04-03 22:00; 04-06"], "04-02 04-03"),
    "and after its midnight": ([OPEN, "04-04 00:20; 04-06", "04-04 00:20"], "04-02 04-03 04-03"),
    "and made again": ([OPEN, "04-07 10:00; 04-06"], "04-02 04-03"),
    "and with no word from Thursday": (["04-02 22:00; ", "04-04 00:20; 04-06"], "04-02 04-03"),
    "and with no 1019": (["04-03 00:20", "04-04 00:20"], "04-02 04-03"),
    "a shut Good Friday": (["04-03 07:00; 04-06"], "04-02"),
    "and Thursday's again": ([SHUT, "04-03 15:00; 04-06; A", "04-04 10:00"], "04-02 04-02 04-02"),
    "made again days later": (["12-14 22:00; 12-15; A", "12-17 22:30; 12-15; A"], "12-14 12-14"),
    "or months later": (["10-14 22:00; 10-15; A", "12-17 22:30; 10-15; A"], "10-14 10-14"),
    "or first made days later": (["12-17 22:00; 12-18", "12-17 22:30; 12-15"], "12-17 12-14"),
    "one date too late": (["12-15 00:20; 12-15 12-16 2062-12-15"], "12-14"),
    "only absurd dates": (["12-15 22:00; 9999-12-31 0001-01-01 2006-12-15 12-12"], "12-15"),
    "a date that names another's day": (
        ["12-07 22:00; 12-08", "12-17 22:00; 12-08"],
        "12-07 12-17",
    ),
}


@pytest.mark.parametrize(("files", "days"), CASES.values(), ids=CASES)
def test_the_day_of(files, days):
    assert dated(*files) == days


def test_the_settings_move_the_hour_but_no_obligation():
    assert dated("12-15 00:20", "12-15 00:20; 12-15", previous_day_before="0:00") == "12-15 12-14"
    assert dated("12-15 08:00", "12-15 08:00; 12-16", previous_day_before="9:00") == "12-14 12-15"


def test_each_service_has_its_own_days_off():
    calendar = {"GCF": {"remove_settlement_days": "2026-12-24"}}

    assert dated("12-25 00:20", "12-25 00:20; ", calendar=calendar) == "12-23 12-24"


def netting(folder, made, *records):
    header = {"created_at": datetime.fromisoformat(made)}
    return make_file(folder / made.replace(":", ""), "gsd-1019", "21", *records, header=header)


def obligation(number, due, **fields):
    return "18", {"transaction_id": f"B0000{number}-0402", "settlement_date": due, **fields}


def standings(warehouse):
    found = rows(warehouse, "select business_date, status from ledger.files order by file_id")
    return [(f"{file['business_date']:%m-%d}", file["status"]) for file in found]


def test_only_new_obligations_that_are_still_open_date_a_file(warehouse, tmp_path):
    path = netting(
        tmp_path,
        "2026-12-15 22:00",
        obligation(1, "2026-12-15"),
        ("23", {"transaction_id": "B00001-0402"}),
        obligation(2, "2026-12-11", clearance_type="F"),
        obligation(3, Verbatim("12/1x/2026")),
    )
    late = netting(tmp_path, "2026-12-11 09:00", obligation(4, "2026-12-11"))

    run_without_marts(warehouse, path)
    run_without_marts(warehouse, late)

    assert standings(warehouse) == [("12-15", "loaded"), ("12-10", "loaded")]
    with check_files(warehouse, Settings(), [late]) as checked:
        assert checked.files[1].business_date == date(2026, 12, 10)


def test_a_file_that_comes_late_moves_another_in_every_mart(warehouse, tmp_path):
    run(warehouse, netting(tmp_path, "2026-04-07 10:00", obligation(2, "2026-04-06")))
    assert standings(warehouse) == [("04-02", "loaded")]

    run(warehouse, netting(tmp_path, "2026-04-02 22:00", obligation(1, "2026-04-03")))

    assert standings(warehouse) == [("04-03", "loaded"), ("04-02", "loaded")]
    assert rows(warehouse, "select file_id, business_date from marts.fct_gsd_funds order by 1") == [
        {"file_id": 1, "business_date": date(2026, 4, 3)},
        {"file_id": 2, "business_date": date(2026, 4, 2)},
    ]


@pytest.mark.parametrize(
    ("format", "record"),
    [("gsd-1019", "21"), ("gsd-1017", "07"), ("gsd-137", "07"), ("gcf-754", "21")],
)
def test_a_file_that_is_cut_short_keeps_its_day_and_participant(
    warehouse, tmp_path, format, record
):
    header = {"created_at": datetime(2026, 12, 15, 0, 20)}
    whole = file_bytes(format, record, record, record, header=header)
    (tmp_path / "cut").write_bytes(whole[: len(whole) * 7 // 10])

    run_without_marts(warehouse, tmp_path / "cut")

    assert standings(warehouse) == [("12-14", "refused")]
    assert rows(
        warehouse, "select format, participant_id, is_format_certain from ledger.files"
    ) == [{"format": format, "participant_id": "9501", "is_format_certain": True}]
