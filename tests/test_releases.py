"""What each release stored opens in this one. `python -m tests.test_releases` stores today's."""

import gzip
import subprocess
import tarfile
import tempfile
from importlib.metadata import version
from pathlib import Path

import platformdirs
import pytest
from psycopg.conninfo import make_conninfo

from clearday.core.home import Home
from clearday.ledger.backup import back_up, restore_ledger
from clearday.pipeline import corrections
from clearday.warehouse import open_warehouse
from clearday.warehouse.embedded import EmbeddedServer
from clearday.warehouse.embedded.binaries import find_binaries
from tests.support.files import make_file
from tests.support.pipeline import rows, run, stage
from tests.support.samples import DAYS, assert_marts_are_as_expected

RELEASES = Path(__file__).with_name("releases")
WITHDRAWN = "select reason from marts.fct_files where status = 'withdrawn'"


def client(program, warehouse, *arguments, **options):
    programs = find_binaries(None, platformdirs.user_cache_path("clearday"))
    command = [programs / program, "--dbname", make_conninfo("", **warehouse.parameters)]
    return subprocess.run([*command, *arguments], check=True, capture_output=True, **options).stdout


def unpack_backup(release, folder):
    with tarfile.open(release / "backup.tar.gz") as packed:
        packed.extractall(folder, filter="data")


@pytest.mark.parametrize("release", sorted(RELEASES.glob("*")), ids=lambda path: path.name)
def test_its_warehouse_opens_and_goes_on(release, warehouse):
    with warehouse.connect() as connection:
        connection.execute("drop schema ledger, staging cascade")
    dump = gzip.decompress((release / "warehouse.sql.gz").read_bytes())
    client("psql", warehouse, "--no-psqlrc", "--set=ON_ERROR_STOP=1", input=dump)
    unpack_backup(release, warehouse.home.root)

    opened = open_warehouse()
    corrections.replay(opened, [1])
    run(opened, DAYS / "late")

    assert rows(opened, WITHDRAWN) == [{"reason": "sent in error"}]
    assert_marts_are_as_expected(opened, but="files")


@pytest.mark.parametrize("release", sorted(RELEASES.glob("*")), ids=lambda path: path.name)
def test_its_backup_is_restored(release, warehouse, tmp_path):
    unpack_backup(release, tmp_path)

    restore_ledger(warehouse, tmp_path)
    stage(warehouse)

    statuses = rows(warehouse, "select status, count(*) from ledger.files group by 1 order by 1")
    assert statuses == [{"status": "loaded", "count": 14}, {"status": "withdrawn", "count": 1}]


def store_this_release(home):
    release = RELEASES / version("clearday")
    release.mkdir(parents=True)
    warehouse = open_warehouse(home)
    stage(warehouse, DAYS / "first")
    wrong = stage(warehouse, make_file(home.root / "wrong_20261214.dat", "nscc-03701", {}))
    corrections.withdraw(warehouse, wrong, "sent in error")
    run(warehouse)
    with warehouse.connect() as connection:
        connection.execute("update ledger.files set source = 'inbox'")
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
