from datetime import date, datetime, time, timedelta

import pytest

from clearday.ledger.business_date import date_in_name
from clearday.settings import Settings
from clearday.settings.business_days import today_in_new_york
from tests.support.files import Envelope, make_file
from tests.support.pipeline import collect, execute, replay, rows, run_without_marts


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
        *("Blotter 12-14-2026.csv", "desk2_12142026.xlsx", "14Dec2026", "December 14, 2026.csv"),
    ],
)
def test_date_in_a_name(name):
    assert date_in_name(name) == date(2026, 12, 14)


@pytest.mark.parametrize(
    "name", ["nscc_03701.dat", "batch_120261214.dat", "x_20261314.dat", "14-12-2026"]
)
def test_other_numbers_are_no_date(name):
    assert date_in_name(name) is None


def test_header_beats_name_beats_option_beats_today(warehouse, tmp_path):
    envelope = Envelope("03701", "0501", date(2026, 12, 1))
    run_without_marts(
        warehouse,
        make_file(tmp_path / "a_20261202.dat", "nscc-03701", {"xref": "A"}, envelope=envelope),
        make_file(tmp_path / "b_20261202.dat", "nscc-03701", {"xref": "B"}),
        make_file(tmp_path / "c.dat", "nscc-03701", {"xref": "C"}),
        fallback_date=date(2026, 12, 3),
    )
    run_without_marts(warehouse, make_file(tmp_path / "d.dat", "nscc-03701", {"xref": "D"}))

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

    run_without_marts(warehouse, path, settings=Settings(previous_day_before=time(6)))

    [file] = rows(warehouse, "select business_date from ledger.files")
    assert file["business_date"] == date(2026, 10, 9)


@pytest.mark.parametrize(
    ("came", "dated", "status"),
    [
        ("2026-12-14 23:59", "20261215", "loaded"),
        ("2026-12-14 23:59", "20261216", "refused"),
        ("2026-12-18 12:00", "20261221", "loaded"),  # from Friday, Monday is the next
        ("2026-12-18 12:00", "20261222", "refused"),
        ("2026-11-25 12:00", "20261127", "loaded"),  # over Thanksgiving
    ],
)
def test_a_file_dated_after_the_first_trading_day_that_follows_its_arrival_is_refused(
    warehouse, tmp_path, came, dated, status
):
    collect(warehouse, make_file(tmp_path / f"nscc_{dated}.dat", "nscc-03701", {}))
    execute(
        warehouse, "update ledger.receipts set received_at = %s, last_received_at = %s", came, came
    )

    run_without_marts(warehouse)
    assert rows(warehouse, "select status from ledger.files") == [{"status": status}]

    replay(warehouse)  # today, long after either date
    run_without_marts(warehouse)
    assert rows(warehouse, "select status from ledger.files") == [{"status": status}]


def test_a_file_from_the_future_dates_nothing_unless_such_files_are_allowed(warehouse, tmp_path):
    next_year = today_in_new_york() + timedelta(days=365)
    path = make_file(tmp_path / "book", "loanet-input", {}, day=next_year)
    (tmp_path / f"junk_{next_year}").write_text("junk")
    query = "select distinct status, business_date from ledger.files"

    run_without_marts(warehouse, tmp_path)
    assert rows(warehouse, query) == [{"status": "refused", "business_date": today_in_new_york()}]
    [refusal] = rows(warehouse, "select message from ledger.findings where rule = 'FILE-FUTURE'")
    assert str(next_year) in refusal["message"]

    allowed = Settings(feeds={"books": {"pattern": "book", "allow_future_files": True}})
    run_without_marts(warehouse, path, settings=allowed)
    assert {"status": "loaded", "business_date": next_year} in rows(warehouse, query)
