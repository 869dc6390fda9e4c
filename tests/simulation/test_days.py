import os
from datetime import date, datetime

import pytest

from clearday.core.errors import UsageError
from clearday.layouts import formats
from clearday.ledger.business_date import date_in_name
from clearday.reading.reader import open_file
from clearday.settings.business_days import NEW_YORK, Calendar, today_in_new_york
from clearday.simulation import delivery, simulate
from clearday.simulation.days import FIRST_FORMATS
from tests.support.files import SIMULATED

LAST_DAY = date(2026, 12, 1)


def contents(folder, **arguments):
    arguments = {"days": 3, "records": 150, "seed": 1, "last_day": LAST_DAY} | arguments
    return {path.name: path.read_bytes() for path in simulate(folder, **arguments)}


def read_through(path):
    with open_file(path) as reader:
        layouts = {chunk.layout.table_name for chunk in reader.chunks()}
    assert reader.findings == []
    return reader, layouts


def test_the_same_arguments_give_the_same_bytes_in_another_process(tmp_path, clearday):
    arguments = "--days", 3, "--records", 150, "--last-day", LAST_DAY
    done = clearday("simulate", tmp_path / "a", *arguments, env=os.environ)
    assert "Wrote 23 files" in done.stdout
    by_command = {path.name: path.read_bytes() for path in (tmp_path / "a").iterdir()}
    assert contents(tmp_path / "b") == by_command
    assert contents(tmp_path / "c", seed=2) != by_command


def test_days_are_settlement_days_and_files_arrive_on_their_evening(tmp_path):
    paths = simulate(tmp_path, days=3, records=10, seed=1, last_day=date(2026, 11, 29))
    assert {date_in_name(path.name).day for path in paths} == {24, 25, 27}  # not Thanksgiving
    for path in paths:
        arrived = datetime.fromtimestamp(path.stat().st_mtime, NEW_YORK)
        assert (arrived.date(), arrived.hour >= 16) == (date_in_name(path.name), True)


def test_the_last_day_is_the_one_before_today(tmp_path):
    [path] = simulate(tmp_path, days=1, records=1, seed=1, formats=["gsd-137"])
    assert date_in_name(path.name) == Calendar().settlement_day(today_in_new_york(), -1)


@pytest.mark.parametrize("name", FIRST_FORMATS)
def test_one_format_alone_gets_all_the_records(tmp_path, name):
    [path] = simulate(tmp_path, days=1, records=500, seed=1, formats=[name], faults=False)
    reader, _ = read_through(path)
    assert reader.format.name == name
    assert reader.facts.record_count == pytest.approx(500, rel=0.08)


def test_every_layout_about_a_trade_transfer_or_loan_appears(tmp_path):
    arguments = {"seed": 1, "last_day": LAST_DAY, "formats": list(SIMULATED), "faults": False}
    paths = simulate(tmp_path, days=6, records=1200, **arguments)
    readers, layouts = zip(*map(read_through, paths), strict=True)
    every = {one.table_name for name in FIRST_FORMATS for one in formats()[name].details.values()}
    # A broadcast, and a record that only members without repos get.
    assert every - set().union(*layouts) == {"gcf_754__12", "gsd_137__11", "gsd_137__32"}
    # A book repeats the other formats' open trades, and takes no share of the records.
    counts = [each.facts.record_count for each in readers if each.format.name != "book-trades"]
    assert sum(counts) == pytest.approx(7200, rel=0.15)


def test_mro_files_are_split_at_the_limit_in_the_order_of_their_headers(tmp_path, monkeypatch):
    arguments = {"days": 1, "records": 100, "seed": 1, "formats": ["gcf-752"]}
    [whole] = simulate(tmp_path / "whole", **arguments)
    monkeypatch.setattr(delivery, "MAX_MRO_RECORDS", 50)
    parts = simulate(tmp_path / "parts", **arguments)
    facts = [read_through(path)[0].facts for path in parts]
    assert max(path.stat().st_size for path in parts) == (50 + 2) * 2048
    assert sum(part.record_count for part in facts) == read_through(whole)[0].facts.record_count
    assert [part.created_at for part in facts] == sorted({part.created_at for part in facts})


@pytest.mark.parametrize(
    "wrong", [{"days": 0}, {"records": 10**9}, {"formats": ["x"]}, {"last_day": date(1, 1, 1)}]
)
def test_a_wrong_argument_is_refused_before_anything_is_written(tmp_path, wrong):
    with pytest.raises(UsageError):
        contents(tmp_path / "new", **wrong)
    assert not (tmp_path / "new").exists()
