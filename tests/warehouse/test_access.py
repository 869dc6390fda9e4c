import json

import psycopg
import pytest

from clearday.core.errors import CleardayError
from clearday.core.home import Home
from clearday.warehouse import Warehouse, open_warehouse, scalar
from clearday.warehouse.access import reader_parameters
from tests.support.marts import SIMULATED_MARTS
from tests.support.pipeline import execute, rows


def test_the_reader_sees_every_mart_and_no_other_table(demo):
    role = reader_parameters(demo)["user"]
    schemas = rows(
        demo,
        "select schemaname, bool_or(has_table_privilege(%s, name, 'select')) as any, "
        "bool_and(has_table_privilege(%s, name, 'select')) as all, "
        "bool_or(has_table_privilege(%s, name, 'insert, update, delete, truncate')) as writes "
        "from (select oid, relnamespace::regnamespace::text from pg_class "
        "where relkind in ('r', 'v')) as tables (name, schemaname) "
        "where schemaname not in ('pg_catalog', 'information_schema') group by 1 order by 1",
        *[role] * 3,
    )
    assert [tuple(schema.values()) for schema in schemas] == [
        ("intermediate", False, False, False),
        ("ledger", False, False, False),
        ("marts", True, True, False),
        ("staging", False, False, False),
    ]
    with demo.connect(**reader_parameters(demo)) as connection:
        views = "select viewname from pg_views where schemaname = 'marts' and viewname = any(%s)"
        for (mart,) in connection.execute(views, [SIMULATED_MARTS]):
            assert scalar(connection, f"select count(*) from {mart}") or mart in (
                "fct_adjustments",
                "fct_audit_log",
                "fct_gsd_fails",
                "fct_item_closings",
                "fct_mended_files",
            )


def test_the_reader_sees_marts_that_are_built_later(warehouse):
    reader = reader_parameters(warehouse)
    execute(warehouse, "create table marts.later as select 7")
    with warehouse.connect(**reader) as connection:
        assert scalar(connection, "table later") == 7


def test_nothing_is_written_while_all_is_in_place(warehouse):
    first = reader_parameters(warehouse)
    stored = rows(warehouse, "select rolpassword from pg_authid where rolname = %s", first["user"])
    assert reader_parameters(warehouse) == first
    assert stored == rows(
        warehouse, "select rolpassword from pg_authid where rolname = %s", first["user"]
    )


@pytest.mark.parametrize(
    "damage", ["revoke select on marts.one from {0}", "drop owned by {0}; drop role {0}"]
)
def test_a_damaged_role_is_repaired(warehouse, damage):
    role = reader_parameters(warehouse)["user"]
    execute(warehouse, "create table marts.one as select 1; " + damage.format(role))
    with warehouse.connect(**reader_parameters(warehouse)) as connection:
        assert scalar(connection, "table one") == 1


def test_homes_and_warehouses_on_one_server_have_roles_of_their_own(
    warehouse, new_warehouse, tmp_path
):
    with new_warehouse(warehouse.home) as other_database:
        other_home = Warehouse(Home(tmp_path), warehouse.parameters)
        roles = {reader_parameters(one)["user"] for one in (warehouse, other_database, other_home)}
    assert len(roles) == 3


def test_connection_opens_loopback_for_the_reader_alone(home, clearday):
    warehouse = open_warehouse(home)
    execute(warehouse, "alter system set log_statement = 'all'")  # from the restart on
    hidden = clearday("connection").stdout
    old_password = home.secret("reader-password")
    (home.root / "secrets" / "reader-password").unlink()
    shown = json.loads(clearday("connection", "--json", "--show-password").stdout)
    address = {"host": shown["host"], "port": str(shown["port"]), "dbname": shown["database"]}

    with psycopg.connect(**address, user=shown["user"], password=shown["password"]) as connection:
        assert scalar(connection, "show default_transaction_read_only") == "on"
    for user in (shown["user"], warehouse.parameters["user"]):
        with pytest.raises(CleardayError, match="password authentication failed"):
            warehouse.connect(**address, user=user, password=old_password)
    assert shown["host"] == "127.0.0.1"
    assert shown["user"] in hidden
    assert old_password not in hidden
    log = (home.root / "logs" / "postgres.log").read_text()
    assert "alter role" in log
    assert shown["password"] not in log


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("postgresql://nobody:hunter2@", "the server does not have"),
        ("postgresql://clearday:hunter2@", "can change the warehouse"),
        ("postgresql://db/hunter2", "should look like"),
        ("postgresql://bi:hun@hunter2@", "should look like"),
    ],
)
def test_an_unfit_role_cannot_be_given(warehouse, monkeypatch, url, words):
    monkeypatch.setenv("CLEARDAY_READER_URL", url)
    with pytest.raises(CleardayError, match=f"CLEARDAY_READER_URL .*{words}") as raised:
        reader_parameters(warehouse)
    assert "hunter2" not in str(raised.value)


def test_a_given_role_gets_later_marts_and_never_the_owners_password(warehouse, monkeypatch):
    execute(warehouse, "create role given login")
    monkeypatch.setenv("CLEARDAY_READER_URL", "postgresql://given@")
    owner = Warehouse(warehouse.home, {**warehouse.parameters, "password": "hunter2"})
    reader = reader_parameters(owner)
    execute(warehouse, "create table marts.later as select 7")

    assert "hunter2" not in reader.values()
    assert rows(warehouse, "select from pg_authid where rolname = 'given' and rolpassword is null")
    with warehouse.connect(**reader) as connection:
        assert connection.execute("select current_user, * from later").fetchall() == [("given", 7)]
