"""Small files are staged together, with the result that each would have alone."""

import pytest

from clearday.ledger import claims
from clearday.pipeline.load import load_pending
from clearday.pipeline.steps import FilesFailedError
from clearday.reading import limits
from clearday.settings import Settings
from clearday.warehouse import staging
from tests.support.files import make_file
from tests.support.pipeline import collect, execute, rows
from tests.support.samples import DAYS

FIELDS = DAYS.parent / "fields"


def trades(folder, *names):
    return [make_file(folder / name, "nscc-03701", {"xref": name}) for name in names]


def states(warehouse):
    query = "select file_name, state from ledger.loads inner join ledger.receipts using (file_id)"
    found = rows(warehouse, f"{query} order by load_id")
    return [f"{row['file_name']} {row['state']}" for row in found]


def xrefs(warehouse):
    query = "select xref from staging.nscc_03701__detail order by xref"
    return "".join(row["xref"] for row in rows(warehouse, query))


def everything_staged(warehouse):
    names = "select 'staging.' || tablename from pg_tables where schemaname = 'staging'"
    with warehouse.connect() as connection:
        tables = ["ledger.loads", *(name for (name,) in connection.execute(names))]
        found = {name: connection.execute(f"select t::text from {name} as t") for name in tables}
        found["findings"] = connection.execute(
            "select (load_id, record_number, rule, outcome, message)::text from ledger.findings"
        )
        return {name: sorted(cursor) for name, cursor in found.items()}


def test_files_of_every_format_are_staged_as_they_would_be_alone(
    new_warehouse, tmp_path, monkeypatch
):
    whole = (DAYS / "first" / "gsd_137_9501_20261214.dat").read_bytes()
    (tmp_path / "cut.dat").write_bytes(whole[:-3000])
    at = whole.index(b"00001", 100) + 16
    (tmp_path / "stranger.dat").write_bytes(whole[:at] + b"77" + whole[at + 2 :])
    paths = [DAYS / "first", *sorted(tmp_path.iterdir()), DAYS / "late", *FIELDS.glob("*.dat")]
    copies = []
    monkeypatch.setattr(
        staging, "send", lambda *given, send=staging.send: copies.append(send(*given))
    )

    def staged():
        copies.clear()
        with new_warehouse() as warehouse:
            collect(warehouse, *paths)
            load_pending(warehouse, Settings())
            assert {"cut.dat refused", "stranger.dat staged"} <= set(states(warehouse))
            assert rows(warehouse, "select from ledger.loads where records_dropped = 1")
            return everything_staged(warehouse), len(copies)

    together, few = staged()
    monkeypatch.setattr(claims, "BATCH_FILES", 1)
    alone, many = staged()

    assert together == alone
    assert few < many


def test_a_record_that_the_database_will_not_take_fails_its_own_file_alone(
    warehouse, tmp_path, monkeypatch
):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 2)
    large = make_file(tmp_path / "large", "nscc-03701", *({"xref": xref} for xref in "XYZ"))
    collect(warehouse, *trades(tmp_path, *"ABC"), large, *trades(tmp_path, *"DE"))
    execute(warehouse, "alter table staging.nscc_03701__detail add check (xref <> 'B')")

    with pytest.raises(FilesFailedError, match="finish B: "):
        load_pending(warehouse, Settings())

    assert xrefs(warehouse) == "ACDEXYZ"
    assert [one for one in states(warehouse) if "staged" not in one] == ["B failed"]
