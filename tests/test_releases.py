"""What each release stored opens in this one. `python -m tests.test_releases` stores today's."""

import gzip
import subprocess
import tarfile
import tempfile
from collections import Counter
from importlib.metadata import version
from pathlib import Path

import platformdirs
import pytest
from psycopg.conninfo import make_conninfo

from clearday.core.errors import CleardayError
from clearday.core.home import Home
from clearday.items import acts
from clearday.ledger.backup import back_up
from clearday.ledger.restoring import restore_ledger
from clearday.pipeline.verify import verify
from clearday.warehouse import blocking, open_warehouse
from clearday.warehouse.embedded import EmbeddedServer
from clearday.warehouse.embedded.binaries import find_binaries
from clearday.warehouse.marts import NOT_BUILT
from tests.support.files import make_file
from tests.support.items import close, first, work
from tests.support.marts import differences
from tests.support.pipeline import execute, replay, rows, run, run_without_marts, stage, withdraw
from tests.support.samples import DAYS, assert_marts_are_as_expected

RELEASES = Path(__file__).with_name("releases")
WITHDRAWN = "select reason from marts.fct_files where status = 'withdrawn'"
ACTS = "select action, reason from marts.fct_audit_log where file_id is not null"
WORK = """
    select action_item_id, state, last_note, requested_by from ledger.items
    where state <> 'open' or last_note is not null order by action_item_id
"""
RELATIONS = """
    select table_schema, table_name, table_type from information_schema.tables
    where table_schema in ('intermediate', 'marts') order by 1, 2
"""
PAYMENTS = "select * from marts.fct_payments order by source, participant_id, settlement_date"
COLUMNS = """
    select table_name as mart, string_agg(column_name, ', ') as columns
    from information_schema.columns
    where table_schema = 'marts' and column_name <> 'message'  -- whose wording may improve
        -- An inbound transfer had these the wrong way round.
        and (table_name, column_name)
            not in (('fct_references', 'participant_id'), ('fct_references', 'contra_id'))
    group by table_name
"""


def client(program, warehouse, *arguments, **options):
    programs = find_binaries(None, platformdirs.user_cache_path("clearday"))
    command = [programs / program, "--dbname", make_conninfo("", **warehouse.parameters)]
    return subprocess.run([*command, *arguments], check=True, capture_output=True, **options).stdout


def unpack_backup(release, folder):
    with tarfile.open(release / "backup.tar.gz") as packed:
        packed.extraction_filter = getattr(tarfile, "data_filter", None)  # new in Python 3.11.4
        packed.extractall(folder)


EACH_RELEASE = pytest.mark.parametrize("release", sorted(RELEASES.glob("*")), ids=lambda p: p.name)
# These follow the clock, and gain rows by the rules that a release has corrected.
NOT_COMPARED = {"fct_feed_arrivals", "fct_action_items", "dim_dates"}
NOT_COMPARED |= {"fct_audit_log", "fct_builds"}  # a restore and an upgrade add to these
# There are new kinds of item, and Tuesday's missing files are now items and unknown payments.
GAINING = {"dim_item_kinds", "fct_item_events", "fct_payments"}


def install(release, warehouse):
    execute(warehouse, "drop schema ledger, staging cascade")
    dump = gzip.decompress((release / "warehouse.sql.gz").read_bytes())
    client("psql", warehouse, "--no-psqlrc", "--set=ON_ERROR_STOP=1", input=dump)


def marts_as_stored(warehouse, stored):
    """The rows of the marts that the release had, in the columns that it had."""
    return {
        mart: Counter(str(row) for row in rows(warehouse, f"select {columns} from marts.{mart}"))
        for mart, columns in stored.items()
    }


def assert_all_is_verified(warehouse):
    for part in verify(warehouse):
        assert (part.faults, part.passed_over) == ([], [])
        assert part.checked


@EACH_RELEASE
def test_its_warehouse_and_backup_open_to_the_same_marts(
    release, warehouse, new_warehouse, clearday, tmp_path
):
    install(release, warehouse)
    stored = {row["mart"]: row["columns"] for row in rows(warehouse, COLUMNS)}
    stored = {mart: columns for mart, columns in stored.items() if mart not in NOT_COMPARED}
    before = marts_as_stored(warehouse, stored)
    assert len(before) > 10

    opened = open_warehouse()  # with no archive, so no original can be read
    assert marts_as_stored(opened, stored) == before
    for command in ["status"], ["items"]:
        done = clearday(*command)
        assert NOT_BUILT in done.stdout + done.stderr
    clearday("report", "-o", tmp_path / "page.html")
    assert NOT_BUILT in (tmp_path / "page.html").read_text()
    for command in ["trade", "X1"], ["item", "show", "X1"], ["export", "-o", tmp_path / "a.xlsx"]:
        assert NOT_BUILT in clearday(*command, exit_code=1).stderr.lower()
    run(opened)
    assert "Files of Wednesday 2026-12-16" in clearday("status").stdout
    assert "GCF funds" in {row["source"] for row in rows(opened, PAYMENTS)}
    after = marts_as_stored(opened, stored)
    changed = differences(before, after)
    assert {mart: lost for mart, (lost, _) in changed.items() if lost} == {}
    assert changed.keys() <= GAINING

    unpack_backup(release, tmp_path)
    with new_warehouse() as restored:
        restore_ledger(restored, tmp_path)
        run(restored)
        again = marts_as_stored(restored, stored)
        assert differences(after, again).keys() <= {"fct_item_events"}  # each opens its own items
        assert all(before[mart] <= again[mart] for mart in stored)
        assert rows(restored, RELATIONS) == rows(opened, RELATIONS)  # no former model is left
        assert rows(restored, PAYMENTS) == rows(opened, PAYMENTS)
        for each in (opened, restored):
            assert rows(each, ACTS) == [{"action": "withdraw", "reason": "sent in error"}]
        assert_all_is_verified(restored)

    unpack_backup(release, warehouse.home.root)
    assert_all_is_verified(opened)
    replay(opened, [1])
    run(opened, DAYS / "late")
    assert rows(opened, WITHDRAWN) == [{"reason": "sent in error"}]
    assert_marts_are_as_expected(opened, but="files")


@pytest.mark.parametrize("release", sorted(RELEASES.glob("*"))[1:], ids=lambda p: p.name)
def test_what_people_did_with_its_items_is_kept(release, warehouse, new_warehouse, tmp_path):
    install(release, warehouse)
    before = rows(warehouse, WORK)
    assert len({row["state"] for row in before}) == 3
    unpack_backup(release, tmp_path)

    with new_warehouse() as restored:
        restore_ledger(restored, tmp_path)
        for each in (open_warehouse(), restored):
            run(each)
            assert rows(each, WORK) == before


# What 0.2.0 made of a 754 stamped after midnight, and of an upload that stalled after two records.
MISTAKES = """
    create temporary table netting as
    select file_id, load_id, business_date from ledger.files where format = 'gcf-754';
    update ledger.loads set created_at = '2026-12-16 00:20', business_date = '2026-12-16'
    where load_id = (select load_id from netting where business_date = '2026-12-14');
    update ledger.standings set status = 'superseded'
    where load_id = (select load_id from netting where business_date = '2026-12-14');

    create temporary table receipt as select * from ledger.receipts where file_name = '{name}';
    create temporary table load as
    select * from ledger.loads where file_id = (select file_id from receipt);
    create temporary table records as select * from staging.nscc_03701__detail
    where load_id = (select load_id from load) order by record_number limit 2;
    update receipt set file_id = 900, sha256 = 'stalled';
    update load set file_id = 900, load_id = 900, content_sha256 = 'stalled', records_read = 2;
    update records set load_id = 900;
    insert into ledger.receipts table receipt;
    insert into ledger.loads table load;
    insert into staging.nscc_03701__detail table records;
    insert into ledger.standings (file_id, load_id, status) values (900, 900, 'loaded')
"""


def test_an_upgrade_dates_and_compares_the_stored_files_again(warehouse):
    install(RELEASES / "0.2.0", warehouse)
    trades = "select count(*), min(file_name) as name from marts.fct_correspondent_trades"
    [before] = rows(warehouse, trades)
    execute(warehouse, MISTAKES.format(name=before["name"]))

    run(open_warehouse())

    funds = "select business_date::text from marts.fct_funds_settlement order by 1"
    assert [row["business_date"] for row in rows(warehouse, funds)] == ["2026-12-15", "2026-12-16"]
    assert rows(warehouse, "select superseded_by from marts.fct_files where file_id = 900") == [
        {"superseded_by": before["name"]}
    ]
    assert rows(warehouse, trades) == [before]


def test_an_upgrade_names_the_reader_in_its_way_and_lets_others_read(warehouse, monkeypatch):
    install(RELEASES / "0.1.0", warehouse)
    monkeypatch.setattr(blocking, "PATIENCE_SECONDS", 2)

    with warehouse.connect(application_name="idle BI tool") as idle, idle.transaction():
        idle.execute("select from marts.fct_trades")
        with pytest.raises(CleardayError, match=f"{idle.info.backend_pid} .*idle BI tool"):
            open_warehouse()
        assert rows(warehouse, "table marts.fct_trades")
        assert rows(warehouse, "table ledger.alembic_version") == [{"version_num": "0002"}]

    assert rows(open_warehouse(), "table marts.fct_trades")


def test_work_that_the_first_release_left_unfinished_is_finished(warehouse):
    release = RELEASES / "0.1.0"
    install(release, warehouse)
    unpack_backup(release, warehouse.home.root)
    statuses = "select file_id, status, records_rejected from ledger.files order by file_id"
    before = rows(warehouse, statuses)
    execute(
        warehouse,
        """
        update ledger.files set step = 'load' where file_id = 2;
        update ledger.files set step = 'validate', status = null where file_id = 3;
        delete from ledger.findings where file_id = 3
        """,
    )

    run_without_marts(open_warehouse())

    assert rows(warehouse, statuses) == before


def test_a_file_that_the_first_release_took_from_the_future_is_refused(warehouse):
    install(RELEASES / "0.1.0", warehouse)
    unpack_backup(RELEASES / "0.1.0", warehouse.home.root)
    execute(warehouse, "update ledger.files set received_at = '2025-12-14' where file_id = 1")

    run_without_marts(open_warehouse())

    assert rows(warehouse, "select file_id from ledger.files where status = 'refused'") == [
        {"file_id": 1}
    ]
    assert len(rows(warehouse, "select from ledger.transitions where state = 'reading'")) == 1


def store_this_release(home):
    release = RELEASES / version("clearday")
    release.mkdir(parents=True)
    warehouse = open_warehouse(home)
    stage(warehouse, DAYS / "first")
    wrong = stage(warehouse, make_file(home.root / "wrong_20261214.dat", "nscc-03701", {}))
    withdraw(warehouse, wrong, "sent in error")
    run(warehouse)
    work(warehouse, first(warehouse, "kind = 'trade_advisory'"), acts.note("Asked the contra"))
    close(warehouse, first(warehouse, "kind = 'trade_uncompared' and amount_at_stake < 1e7"))
    close(warehouse, first(warehouse, "kind = 'trade_uncompared' and amount_at_stake > 1e7"))
    with warehouse.connect() as connection:
        connection.execute("update ledger.receipts set source = 'inbox'")
    dump = client("pg_dump", warehouse, "--no-owner", "--no-privileges")
    (release / "warehouse.sql.gz").write_bytes(gzip.compress(dump))
    back_up(warehouse, home.root / "backup")
    with tarfile.open(release / "backup.tar.gz", "w:gz") as packed:
        packed.add(home.root / "backup", arcname=".")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        try:
            store_this_release(Home(Path(folder)))
        finally:
            EmbeddedServer(Home(Path(folder))).stop()
