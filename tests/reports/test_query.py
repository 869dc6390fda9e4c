"""`clearday sql` cannot write, as the read-only role or, where there is none, as the owner."""

import pytest

from clearday.core.errors import UsageError
from clearday.reports.query import read_only_query
from clearday.warehouse import Warehouse
from clearday.warehouse.access import NoReaderError, reader_parameters
from tests.support.pipeline import execute, rows

WRITES = [
    "delete from amounts",
    "select 1; delete from amounts",
    "commit; delete from amounts",
    "select 1; commit; delete from amounts",
    "set transaction read write",
    "reset role",
    "select set_config('transaction_read_only', 'off', false), erase()",
    "select erase()",
    "with gone as (delete from amounts returning *) select * from gone",
    "with one as (select 1) delete from amounts",
    "select * from amounts for update",
    "select * into copied from amounts",
    "select * into temp copied from amounts",
    "create temp table copied ()",
    "do $$ begin delete from amounts; end $$",
    "copy amounts to program 'true'",
    "copy amounts to '/dev/null'",
    "select nextval('counter')",
    "select lo_create(0)",
    "select LO_FROM_BYTEA(0, 'x')",
    "alter role current_user password 'x'",
    "alter role current_user set default_transaction_read_only = off",
    "select pg_advisory_lock(1, 2)",
    'select pg_catalog."pg_try_advisory_xact_lock"(1)',
    "select (1::bigint).pg_advisory_lock",
    'select U&"pg_advisory_loc\\006B"(1)',
    "select query_to_xml('select pg_adv' || 'isory_lock(1)', true, true, '')",
    "select pg_terminate_backend(pg_backend_pid())",
]


def query(warehouse, text):
    with read_only_query(warehouse, text) as result:
        return list(result.rows)


@pytest.fixture(scope="module", params=["reader", "owner", "superuser"])
def guarded(request, new_warehouse):
    with new_warehouse() as warehouse:
        if request.param == "superuser":
            execute(warehouse, f"alter role {reader_parameters(warehouse)['user']} nologin")
        elif request.param == "owner":
            database = warehouse.parameters["dbname"]
            execute(
                warehouse,
                f"create role plain login; alter database {database} owner to plain; "
                "grant usage on schema ledger to plain; grant all on ledger.state to plain",
            )
            warehouse = Warehouse(warehouse.home, {**warehouse.parameters, "user": "plain"})
            with pytest.raises(NoReaderError):
                reader_parameters(warehouse)
        execute(
            warehouse,
            "create schema if not exists marts; create table marts.amounts as select 5 as amount; "
            "create sequence marts.counter; create function marts.erase() returns void "
            "security definer language sql as 'delete from marts.amounts'",
        )
        yield warehouse


@pytest.mark.parametrize("text", WRITES)
def test_no_query_writes(guarded, text):
    with pytest.raises(UsageError):
        query(guarded, text)
    assert rows(guarded, "select amount, is_called from marts.amounts, marts.counter") == [
        {"amount": 5, "is_called": False}
    ]


@pytest.mark.parametrize(
    "text",
    [
        "select amount from amounts;",
        "-- largest first\n/* of\nall */ (SELECT amount FROM marts.amounts) -- done",
        "with one as (table amounts) select * from one where '5%' like '5%' order by random()",
        "select amount from amounts tablesample system (100) where pg_table_size('amounts') > 0",
    ],
)
def test_ordinary_queries_run(guarded, text):
    assert query(guarded, text) == [(5,)]


@pytest.mark.parametrize("table", ["ledger.files", "staging.cbrs_asset__a"])
def test_only_the_marts_can_be_read(warehouse, table):
    with pytest.raises(UsageError, match="Queries read only the marts"):
        query(warehouse, f"select * from {table}")


def test_rows_are_fetched_as_they_are_read(warehouse):
    with read_only_query(warehouse, "select 1 / (9000 - generate_series(1, 9000))") as result:
        assert next(iter(result.rows)) == (0,)
