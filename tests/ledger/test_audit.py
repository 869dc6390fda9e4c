"""The logs: what they hold, that a change shows, and that they come back."""

import hashlib
import os
import pwd
from datetime import date

import psycopg
import pytest

from clearday.core.errors import CleardayError
from clearday.items import acts
from clearday.ledger import definitions, integrity
from clearday.ledger.backup import back_up, faults_of_backup
from clearday.ledger.restoring import restore_ledger
from clearday.pipeline import morning_view
from clearday.pipeline.build import build
from clearday.pipeline.verify import verify
from clearday.reports.item_list import Selection, items_in
from clearday.settings import load_settings
from tests.support.items import close, first, listed, loans, work
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import execute, replay, rows, run, spoil_original, withdraw

pytestmark = pytest.mark.with_marts

QUICK = ("originals", "counts", "logs")
EVENTS = "table marts.fct_item_events order by event_id"


def faults(warehouse, parts=QUICK, **options):
    return [fault for part in verify(warehouse, parts, **options) for fault in part.faults]


def tamper(warehouse, statement):
    execute(warehouse, f"set session_replication_role = replica; {statement}")


def test_the_actor_is_the_real_user_whatever_the_environment_says(own_demo, monkeypatch):
    for name in ("LOGNAME", "USER", "LNAME", "USERNAME", "SUDO_USER"):
        monkeypatch.setenv(name, "someone-else")

    withdraw(own_demo, [1], "Sent in error")
    replay(own_demo, [2])

    me = pwd.getpwuid(os.getuid()).pw_name
    log = rows(
        own_demo, "select acted_by, action, reason from marts.fct_audit_log order by entry_id"
    )
    assert [tuple(entry.values()) for entry in log] == [
        (me, "withdraw", "Sent in error"),
        (me, "replay", None),
    ]


def test_a_hash_is_what_the_manual_says(own_demo):
    withdraw(own_demo, [1, 2], "Sent in error")
    previous = b""
    with own_demo.connect() as connection:
        connection.execute("set timezone = 'UTC'")
        query = "select jsonb_strip_nulls(to_jsonb(e) - 'hash')::text, hash from ledger.audit_log e"
        for text, stored in connection.execute(f"{query} order by entry_id"):
            previous = hashlib.sha256(previous + text.replace("+00:00", "").encode()).digest()
            assert stored == previous
    assert previous


@pytest.mark.parametrize("log", ["audit_log", "item_events"])
def test_a_log_only_grows_and_any_other_change_shows(own_demo, log, monkeypatch):
    monkeypatch.setattr(integrity, "_ENTRIES_AT_ONCE", 2)
    withdraw(own_demo, [1, 2, 3, 4])
    table = f"ledger.{log}"
    for statement in (
        f"update {table} set acted_by = 'x'",
        f"delete from {table}",
        f"truncate {table}",
    ):
        with pytest.raises(psycopg.Error, match="append-only"):
            execute(own_demo, statement)
    execute(own_demo, f"create table public.sound as table {table}")

    for statement in (
        f"update {table} set acted_by = 'x' where entry_id = 3",
        f"update {table} set acted_at = acted_at + interval '1 microsecond' where entry_id = 1",
        f"delete from {table} where entry_id = 2",
        f"delete from {table} where entry_id = (select max(entry_id) from {table})",
        f"delete from {table}",
    ):
        assert not faults(own_demo, ["logs"])
        tamper(own_demo, statement)
        assert f"The chain of ledger.{log} is broken" in " ".join(faults(own_demo, ["logs"]))
        tamper(own_demo, f"delete from {table}; insert into {table} table public.sound")


def test_verify_finds_each_kind_of_damage(own_demo, clearday):
    assert not faults(own_demo)
    [nscc, *_] = rows(own_demo, "select * from marts.fct_correspondent_trades order by file_id")
    spoil_original(own_demo, nscc["file_name"])
    execute(
        own_demo,
        f"""
        delete from staging.gsd_137__07 where ctid = (select min(ctid) from staging.gsd_137__07);
        delete from marts.fct_correspondent_trades
        where (file_id, record_number) = ({nscc["file_id"]}, {nscc["record_number"]});
        insert into marts.fct_net_positions table marts.fct_net_positions limit 1;
        update ledger.items set state = 'closed' where ctid = (select min(ctid) from ledger.items)
        """,
    )

    printed = clearday("verify", exit_code=1).stdout

    for part in ("originals", "counts", "records", "logs", "marts"):
        assert f"FAULT {part}: " in printed
    for said in ("its hash", "are staged", "is missing", "fct_net_positions", "history left"):
        assert said in printed
    assert "See: clearday verify" in clearday("doctor", exit_code=1).stdout


def test_small_portions_reach_every_original_and_a_fault_is_known_until_it_is_mended(own_demo):
    [file] = rows(own_demo, "select * from ledger.receipts order by sha256 desc limit 1")
    [whole] = verify(own_demo, ["originals"])
    [path] = own_demo.home.folder("archive").glob(f"*/{file['sha256']}")
    sound = path.read_bytes()
    path.write_bytes(sound[:-1])

    portions = [verify(own_demo, ["originals"], seconds=0)[0] for _ in range(whole.total + 1)]

    assert {portion.checked for portion in portions} == {1, 2}
    assert [len(portion.faults) for portion in portions] == [0] * (whole.total - 1) + [1, 1]
    assert file["file_name"] in portions[-1].faults[0]
    path.write_bytes(sound)
    assert not faults(own_demo, ["originals"], seconds=0)


def test_a_backups_damage_is_found_and_mended_and_it_mends_the_home(own_demo, tmp_path):
    def found():
        with own_demo.connect() as connection:
            return list(faults_of_backup(connection, tmp_path))

    own_demo.home.settings_file.write_text("# ours")
    back_up(own_demo, tmp_path)
    for pattern in ("archive/*/*", "definitions/*/*", "history/*.jsonl", "*.json", "*.toml"):
        for path in sorted(tmp_path.glob(pattern))[:3]:
            assert found() == []
            content = path.read_bytes()
            path.write_bytes(content.replace(b"2026", b"2027", 1) if b"2026" in content else b"x")
            assert str(path) in found()[0]
            back_up(own_demo, tmp_path)

    spoil_original(own_demo, rows(own_demo, "table marts.fct_files")[0]["file_name"])
    back_up(own_demo, tmp_path)
    assert not faults(own_demo)

    tamper(own_demo, "update ledger.item_events set acted_by = 'x' where entry_id = 1")
    with pytest.raises(CleardayError, match="left as it is"):
        back_up(own_demo, tmp_path)
    assert found() == []


def test_a_view_that_was_stored_without_words_shows_its_codes(own_demo):
    morning_view.remember(own_demo)
    wordless = """regexp_replace(shown::text, '"(title|status_in_words)":', '"later":', 'g')"""
    tamper(own_demo, f"update ledger.mornings set shown = {wordless}::jsonb")
    then = rows(own_demo, "select now()")[0]["now"]

    with own_demo.one_look() as look:
        day = morning_view.view_as_of(look, then).day

    assert {feed.status_in_words for feed in day.feeds} == {"on_time"}


def test_a_view_that_was_stored_without_standings_is_never_shown_as_final(own_demo, clearday):
    morning_view.remember(own_demo)
    added = "standing|reasons|reason_count|unconfirmed_to_pay|unconfirmed_to_receive|unknown_count"
    older = f"""regexp_replace(shown::text, '"({added})":', '"later":', 'g')"""
    tamper(own_demo, f"update ledger.mornings set shown = {older}::jsonb")
    then = rows(own_demo, "select now()")[0]["now"].isoformat()

    screen = clearday("status", "--as-of", then).stdout

    assert "final" in clearday("status").stdout
    assert "not assessed" in screen
    assert not any(word in screen for word in ("final", "estimated"))


def test_what_was_known_at_a_time_can_be_shown_and_restored(warehouse, new_warehouse, tmp_path):
    def day(number, settings, **amounts):
        warehouse.home.settings_file.write_text(settings)
        with warehouse.connect() as connection:
            definitions.note_changes(connection, warehouse.home)
        path = loans(tmp_path, amounts, date(2026, 12, number))
        return run(warehouse, path, settings=load_settings(warehouse.home))

    monday = "[[desk.owners]]\nowner = 'loans'\n"
    file_ids = day(14, monday, A=1000, B=2000, C=3000)
    a, b = (first(warehouse, f"reference = '{name}'") for name in "AB")
    close(warehouse, a)
    work(warehouse, b, acts.note("Called\nthem \\ twice"))
    with warehouse.one_look() as look:
        view, items = morning_view.view_now(look), items_in(look, Selection())
    marts, events = mart_contents(warehouse), rows(warehouse, EVENTS)
    evening = rows(warehouse, "select now()")[0]["now"]

    work(warehouse, a, acts.reopen("Not so"))
    close(warehouse, b)
    withdraw(warehouse, file_ids)
    day(15, "", B=2000, D=4000)
    back_up(warehouse, tmp_path / "backup")

    with warehouse.one_look() as look:
        assert morning_view.view_as_of(look, evening) == view != morning_view.view_now(look)
        assert items_in(look, Selection(as_of=evening)) == items
    with new_warehouse() as rewound:
        restore_ledger(rewound, tmp_path / "backup", evening)
        settings = load_settings(rewound.home)
        build(rewound, settings)  # as a scheduler may, before any file is loaded
        run(rewound, settings=settings)

        assert rewound.home.settings_file.read_text() == monday
        assert differences(mart_contents(rewound), marts) == {}
        assert rows(rewound, EVENTS) == events
        assert listed(rewound).keys() == {item.action_item_id for item in items}
        assert not faults(rewound)
        with rewound.one_look() as look:
            assert morning_view.view_as_of(look, evening) == view
        with pytest.raises(CleardayError, match="left as it is"):
            back_up(rewound, tmp_path / "backup")
