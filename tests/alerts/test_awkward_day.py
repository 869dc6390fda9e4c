"""Files of an awkward day show alike in the morning view, the report, the items and the alerts."""

import pytest

from clearday.pipeline.morning_view import view_now
from clearday.pipeline.report import refresh_report
from clearday.settings import Settings
from tests.support.files import file_bytes
from tests.support.items import listed
from tests.support.pipeline import collect, rows, run

pytestmark = pytest.mark.with_marts


def test_drops_count_a_mended_refusal_does_not_and_an_unexpected_feed_shows(watch, tmp_path):
    watch.settings = {"feeds": {"odd": {"pattern": "odd*", "expected": "never"}}}
    warehouse, settings = watch.warehouse, Settings(**watch.settings)
    requests = [{"record_content": "04", "control_number": f"2026348{n:07}"} for n in range(10)]
    lines = file_bytes("cbrs-asset", *requests).splitlines(keepends=True)
    (tmp_path / "odd_20261214").write_bytes(b"".join(lines[:6] + [b"Z" + x[1:] for x in lines[6:]]))
    shifted = file_bytes("cbrs-asset", {"record_content": "04", "deliverer_account": "QZQZ" * 5})
    (tmp_path / "shifted_20261214").write_bytes(shifted[:20] + b" " * 32 + shifted[20:968] + b"\n")
    whole = file_bytes("gsd-137", "07")
    for name in ("mended_20261214", "broken_20261214"):
        (tmp_path / name).write_bytes(whole[:-2049])
    (tmp_path / "odd_with_no_date").write_bytes(whole[:9])
    collect(warehouse, tmp_path, settings=settings)
    (tmp_path / "odd_with_no_date").write_bytes(file_bytes("gcf-752", "07"))
    (tmp_path / "mended_20261214").write_bytes(whole)
    run(warehouse, tmp_path / "mended_20261214", tmp_path / "odd_with_no_date", settings=settings)

    said = " ".join(watch.at() + watch.bodies)
    with warehouse.one_look() as look:
        day = view_now(look).day
    page = refresh_report(warehouse).read_text()

    assert [file.file_name for file in day.refused_files] == ["broken_20261214"]
    assert {feed.feed: feed.records_dropped for feed in day.feeds}["odd"] == 4
    refusing = rows(warehouse, "select feed from marts.fct_feed_arrivals where files_refused > 0")
    assert refusing == [{"feed": "gsd-137"}]
    items = listed(warehouse, "service = 'Files' and kind <> 'missing_file'").values()
    assert {(item["kind"], item["reference"]) for item in items} == {
        ("refused_file", "broken_20261214"),
        ("dropped_records", "odd_20261214"),
    }
    for title in ("broken_20261214 was refused", "odd_20261214: 4 of 10 records dropped"):
        assert title in said
        assert title in page
    assert "1 file refused" in page
    [item] = listed(warehouse, "kind = 'rejected_record'").values()
    assert "QZQZ" not in page + repr(item)
