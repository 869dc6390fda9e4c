from datetime import date, datetime, time

import pytest

from clearday.pipeline.business_date import date_in_name
from clearday.settings import Settings
from clearday.settings.business_days import today_in_new_york
from tests.support.files import Envelope, make_file
from tests.support.pipeline import rows, stage


@pytest.mark.parametrize(
    "name",
    [
        "nscc_20261214.dat",
        "2026-12-14 nscc.txt",
        "nscc.2026_12_14.dat.gz",
        "GSD137.D20261214.T1705",
        "nscc_20261214183000.dat",
        "nscc_20261214_resent_20261215.dat",
        "acct_20269999_20261214.dat",
        "gsd_137_2001_20261214.dat",
        "gsd-2001-2026-12-14.dat",
    ],
)
def test_date_in_a_name(name):
    assert date_in_name(name) == date(2026, 12, 14)


@pytest.mark.parametrize("name", ["nscc_03701.dat", "batch_120261214.dat", "x_20261314.dat"])
def test_other_numbers_are_no_date(name):
    assert date_in_name(name) is None


def test_header_beats_name_beats_option_beats_today(warehouse, tmp_path):
    envelope = Envelope("03701", "0501", date(2026, 12, 1))
    stage(
        warehouse,
        make_file(tmp_path / "a_20261202.dat", "nscc-03701", {"xref": "A"}, envelope=envelope),
        make_file(tmp_path / "b_20261202.dat", "nscc-03701", {"xref": "B"}),
        make_file(tmp_path / "c.dat", "nscc-03701", {"xref": "C"}),
        fallback_date=date(2026, 12, 3),
    )
    stage(warehouse, make_file(tmp_path / "d.dat", "nscc-03701", {"xref": "D"}))

    files = rows(warehouse, "select * from ledger.files order by file_name")
    assert [(file["business_date"], file["is_date_assumed"]) for file in files] == [
        (date(2026, 12, 1), False),
        (date(2026, 12, 2), False),
        (date(2026, 12, 3), False),
        (today_in_new_york(), True),
    ]


def test_a_file_made_in_the_small_hours_belongs_to_the_settlement_day_before(warehouse, tmp_path):
    tuesday_after_columbus_day = {"created_at": datetime(2026, 10, 13, 2, 30)}
    path = make_file(tmp_path / "a.dat", "gsd-137", "07", header=tuesday_after_columbus_day)

    stage(warehouse, path, settings=Settings(previous_day_before=time(6)))

    [file] = rows(warehouse, "select business_date from ledger.files")
    assert file["business_date"] == date(2026, 10, 9)
