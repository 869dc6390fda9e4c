"""The security master in a backup, and a restore whose files fail for want of it."""

import pytest

from clearday.core.errors import CleardayError
from clearday.ledger import definitions, list_files
from clearday.ledger.backup import back_up, faults_of_backup
from clearday.ledger.restoring import restore_ledger
from clearday.pipeline.build import build
from clearday.pipeline.validate import validate_pending
from clearday.reports.freshness import freshness
from clearday.settings import load_settings
from tests.support.files import make_file
from tests.support.items import close, first, history, listed, loans
from tests.support.pipeline import collect, execute, replay, rows, run, stage


def in_use(warehouse, setting):
    stated = getattr(load_settings(warehouse.home), setting)
    return list_files.path_of(warehouse.home, stated).read_text()


def test_each_version_is_kept_and_restored_and_none_outside_the_home(
    warehouse, new_warehouse, tmp_path
):
    home, outside, backup = warehouse.home, tmp_path / "data" / "master.csv", tmp_path / "backup"
    outside.parent.mkdir()
    home.settings_file.write_text(f'security_master = "{outside}"\nfirm_directory = "a/firms.csv"')
    collect(warehouse, make_file(tmp_path / "a.dat", "nscc-03701", {}))
    for version in ("monday", "tuesday"):
        [moment] = rows(warehouse, "select now()")
        for path in (outside, home.folder("a") / "firms.csv"):
            path.write_text(version)
        back_up(warehouse, backup)
    home.settings_file.write_text("a mistake removes no list")
    with warehouse.connect() as connection:
        definitions.note_changes(connection, home)
    changes = "select subject from ledger.audit_log where action = 'change_list' order by entry_id"
    assert [row["subject"] for row in rows(warehouse, changes)] == [
        *("firm_directory", "security_master") * 2
    ]

    with new_warehouse() as rewound:
        restore_ledger(rewound, backup, moment["now"])
        assert {in_use(rewound, name) for name in list_files.SETTINGS} == {"monday"}
        assert outside.read_text() == "tuesday"

    outside.unlink()
    with new_warehouse() as elsewhere:
        restore_ledger(elsewhere, backup)
        assert {in_use(elsewhere, name) for name in list_files.SETTINGS} == {"tuesday"}
        assert not outside.exists()
        outside.write_text("wednesday")
        assert in_use(elsewhere, "security_master") == "wednesday"
        outside.unlink()
        with pytest.raises(FileNotFoundError):
            in_use(elsewhere, "security_master")

    [kept] = (path for path in backup.glob("definitions/*/*") if path.read_text() == "monday")
    kept.write_text("spoilt")
    with warehouse.connect() as connection:
        assert "no longer has its hash" in next(faults_of_backup(connection, backup))


@pytest.mark.with_marts
def test_a_restore_logs_nothing_of_files_that_fail_and_waits_only_a_day(
    warehouse, new_warehouse, tmp_path
):
    home = warehouse.home
    home.settings_file.write_text('security_master = "master"\n[desk]\nitems_from = 2026-01-01')
    (home.root / "master").write_text("594918104\n")
    settings = load_settings(home)
    trades = make_file(tmp_path / "trades", "nscc-03701", {"xref": "A"}, {"xref": "B"})
    run(warehouse, trades, settings=settings)
    closed, kept = listed(warehouse)
    close(warehouse, closed)
    back_up(warehouse, tmp_path / "backup")
    log = "table ledger.item_events order by entry_id"

    with new_warehouse(with_marts=True) as restored:
        restore_ledger(restored, tmp_path / "backup")
        master = (restored.home.root / "master").rename(tmp_path / "away")
        with pytest.raises(CleardayError, match="security_master"):
            stage(restored, loans(tmp_path, {"NEW": 1000}), settings=settings)
        validate_pending(restored, settings)
        build(restored, settings)
        assert rows(restored, log) == rows(warehouse, log)
        with restored.connect() as connection:
            assert "as in the backup" in freshness(connection).notices[0]

        execute(restored, "update ledger.state set value = now() where name ~ '^restore waits'")
        build(restored, settings)
        assert first(restored, "reference = 'NEW'")
        assert first(restored, "kind = 'failed_file'")
        assert not build(restored, settings)

        master.rename(restored.home.root / "master")
        replay(restored, [1])
        run(restored, settings=settings)
        assert [history(restored, one) for one in (closed, kept)] == [
            ["opened", "closed"],
            ["opened"],
        ]
