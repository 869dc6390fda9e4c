import pytest

from clearday.core.errors import UsageError
from clearday.core.ports import free_port
from clearday.warehouse import open_warehouse
from clearday.warehouse.database import parse_url
from clearday.warehouse.scratch import scratch_area
from tests.support.pipeline import execute, rows


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://ops:p%40ss@db:5433/clearing",
        "postgres://ops:p%40ss@db:5433/clearing\n",
        "postgresql+psycopg2://ops:p%40ss@db:5433/clearing",
        "host=db port=5433 user=ops password=p@ss dbname=clearing",
    ],
)
def test_usual_spellings_of_a_url(url):
    expected = {"host": "db", "port": "5433", "user": "ops", "password": "p@ss"}
    assert parse_url(url) == expected | {"dbname": "clearing"}


@pytest.mark.parametrize(
    "url",
    ["postgresql://ops:hun@ter2@db/x", "postgresql://ops:hun/ter2@db/x", "mysql://ops:hunter2@db"],
)
def test_a_malformed_url_is_not_quoted(url):
    with pytest.raises(UsageError) as raised:
        parse_url(url)
    assert "ter2" not in str(raised.value)


def test_an_unreachable_database_gets_one_line(clearday, monkeypatch):
    monkeypatch.setenv("CLEARDAY_DATABASE_URL", f"postgresql://a:hunter2@127.0.0.1:{free_port()}/b")

    [line] = clearday("run", exit_code=1).stderr.splitlines()

    assert line.startswith("clearday: Cannot reach the database:")
    assert "hunter2" not in line


def test_a_new_field_or_record_type_gets_its_column_or_table(warehouse):
    columns = (
        "select table_name, column_name, data_type from information_schema.columns "
        "where table_schema = 'staging' order by 1, 2"
    )
    wanted = rows(warehouse, columns)
    execute(
        warehouse,
        "alter table staging.nscc_03701__detail drop column price; drop table staging.gsd_137__07; "
        "update ledger.state set value = 'older' where name = 'schema'",
    )

    assert rows(open_warehouse(), columns) == wanted


def test_a_newer_warehouse_is_refused(warehouse):
    execute(
        warehouse,
        "update ledger.alembic_version set version_num = '9999'; "
        "update ledger.state set value = 'newer' where name = 'schema'",
    )

    with pytest.raises(UsageError, match="newer Clearday"):
        open_warehouse()


def test_scratch_areas_go_with_their_command_even_if_it_was_killed(warehouse):
    scratch = "select nspname from pg_namespace where nspname ~ '^clearday_check'"
    execute(warehouse, "create schema clearday_check_1_dead")

    with scratch_area(warehouse) as first, scratch_area(warehouse) as second:
        assert {row["nspname"] for row in rows(warehouse, scratch)} == {first.ledger, second.ledger}

    assert not rows(warehouse, scratch)
