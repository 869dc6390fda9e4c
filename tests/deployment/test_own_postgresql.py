"""A firm's PostgreSQL: behind PgBouncer, with few privileges and odd defaults."""

import itertools
import re
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

from clearday.core.errors import CleardayError, UsageError
from clearday.warehouse import blocking, open_warehouse, pooler, scalar
from clearday.warehouse.access import NoReaderError, reader_parameters, tried_reader_parameters
from clearday.warehouse.database import session_pid
from tests.support.extensions import put, values
from tests.support.pgbouncer import PASSWORD, pgbouncer
from tests.support.pipeline import execute
from tests.support.servers import HOST

pytestmark = pytest.mark.services

ROOT = Path(__file__).parents[2]
DAYS = ROOT / "tests" / "samples" / "days"
NUMBERS = itertools.count()
DEFAULTS = {
    "statement_timeout": "1h",
    "lock_timeout": "1h",
    "idle_session_timeout": "1h",
    "idle_in_transaction_session_timeout": "1h",
    "transaction_timeout": "1h",
    "datestyle": "German, DMY",
    "intervalstyle": "sql_standard",
    "timezone": "Asia/Tokyo",
    "search_path": "public, marts, ledger",
    "default_transaction_isolation": "serializable",
    "synchronous_commit": "off",
    "standard_conforming_strings": "off",
    "quote_all_identifiers": "on",
    "exit_on_error": "on",
}
# Stands in for timeouts short enough to strike, which a busy machine would make a lottery.
WATCH = """
    create function public.watch() returns event_trigger language plpgsql as $$
    declare kept text := (
        select string_agg(name, ', ') from pg_settings where source = 'database'
    );
    begin
        if kept is not null then raise 'This session has kept %', kept; end if;
    end $$;
    create event trigger watch on ddl_command_start execute function public.watch()
"""


@pytest.fixture
def site(warehouse, monkeypatch):
    """An empty database that is not its user's own, known to PgBouncer by other names."""
    name = f"firm_{next(NUMBERS)}"
    user, reader = f"{name}_clearday", f"{name}_reader"
    execute(warehouse, f"create database {name}")

    def administer(statements):
        with warehouse.connect(dbname=name) as connection:
            connection.execute(statements)

    administer(
        f"create role {user} login; revoke all on database {name} from public; "
        f"grant connect on database {name} to {user}; grant all on schema public to {user}"
    )
    modes = {mode: f"dbname={name} pool_mode={mode}" for mode in ("transaction", "statement")}
    aliases = {"clearing": f"dbname={name}", "tiny": f"dbname={name} pool_size=1", **modes}

    @contextmanager
    def behind_pgbouncer(settings=""):
        with pgbouncer(warehouse.parameters, aliases, [user, reader], settings) as (port, trusted):
            url = f"postgresql://{user}:{PASSWORD}@{HOST}:{port}/{{}}?sslmode=verify-full".format
            monkeypatch.setenv("PGSSLROOTCERT", str(trusted))
            monkeypatch.setenv("CLEARDAY_DATABASE_URL", url("clearing"))
            yield url

    def follow_manual(page):
        [statements] = re.findall(r"(?s)```sql\n(.*?)```", (ROOT / "docs" / page).read_text())
        names = {"clearing": name, "clearday": user, "bi_reader": reader}
        administer(re.sub(r"\w+", lambda word: names.get(word[0], word[0]), statements))

    yield SimpleNamespace(**locals())
    execute(warehouse, f"drop database {name} with (force)")


def test_a_firm_follows_the_manual_from_doctor_to_dashboards(site, clearday, home, monkeypatch):
    known = {name.lower() for (name,) in values(site.warehouse, "select name from pg_settings")}
    for setting in DEFAULTS.keys() & known:
        site.administer(f"alter database {site.name} set {setting} = '{DEFAULTS[setting]}'")
    site.administer(WATCH)

    with site.behind_pgbouncer():
        report = clearday("doctor", exit_code=2).stdout
        assert f'grant create on database "{site.name}"' in report
        assert f'grant temporary on database "{site.name}"' in report
        site.follow_manual("deployment.md")
        report = clearday("doctor", exit_code=1).stdout
        assert re.search("ok +database: .* through a pooler in session mode", report)
        assert re.search("FIX +read-only role: .*CREATEROLE.*CLEARDAY_READER_URL", report)
        site.follow_manual("bi-tools.md")
        monkeypatch.setenv("CLEARDAY_READER_URL", f"postgresql://{site.reader}:{PASSWORD}@")

        warehouse = open_warehouse()
        put(warehouse, {"models/fct_ours.sql": "select * from {{ ref('fct_net_positions') }}"})
        clearday("run", DAYS / "first")
        assert values(warehouse, "select count(*) > 0 from marts.fct_ours") == [(True,)]
        assert values(warehouse, "select count(*) > 0 from ledger.findings") == [(True,)]

        try:
            printed = clearday("up").stdout
            health = re.search(r"Dashboards +(\S+)", printed)[1] + "/health"
            urllib.request.urlopen(health).close()
            site.administer(
                f"alter role {site.reader} nologin; select pg_terminate_backend(pid) "
                f"from pg_stat_activity where usename = '{site.reader}'"
            )
            with pytest.raises(urllib.error.HTTPError, match="503"):
                urllib.request.urlopen(health)
        finally:
            clearday("down")
        places = "select distinct schemaname from pg_tables where tablename = 'dag_run' or "
        assert values(warehouse, f"{places} schemaname = 'public'") == [("clearday_airflow",)]
    assert not [log for log in home.folder("logs").iterdir() if PASSWORD in log.read_text()]


def test_transaction_and_statement_mode_are_refused_before_anything_is_written(site, clearday):
    site.follow_manual("deployment.md")
    with site.behind_pgbouncer() as url:
        for mode in ("transaction", "statement"):
            with pytest.raises(UsageError, match="pool_mode = session"):
                open_warehouse(url=url(mode))
        site.monkeypatch.setenv("CLEARDAY_DATABASE_URL", url("transaction"))
        assert "pool_mode = session" in clearday("run", exit_code=2).stderr
        assert re.search("FIX +database: .*pool_mode", clearday("doctor", exit_code=2).stdout)
    with site.warehouse.connect(dbname=site.name) as connection:
        assert scalar(connection, "select to_regnamespace('ledger')") is None


def test_transaction_mode_is_refused_when_no_two_connections_show_one_session(site, monkeypatch):
    """As on a busy pooler, where other clients take the sessions in between."""
    monkeypatch.setattr(pooler, "PATIENCE_SECONDS", 0.2)
    monkeypatch.setattr(pooler, "session_pid", lambda _: next(NUMBERS))
    with site.behind_pgbouncer() as url, pytest.raises(UsageError, match="pool_mode = session"):
        open_warehouse(url=url("transaction"))


def test_a_pool_that_is_too_small_is_named(site):
    with (
        site.behind_pgbouncer("query_wait_timeout = 0.3") as url,
        pytest.raises(CleardayError, match="Raise the pool_size"),
    ):
        open_warehouse(url=url("tiny"))


def test_behind_a_pooler_a_blocker_is_named_and_a_reader_that_cannot_get_in_too(site, monkeypatch):
    monkeypatch.setattr(blocking, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(blocking, "BRIEF_LOCK_TIMEOUT", "set local lock_timeout = '2s'")
    site.follow_manual("deployment.md")
    site.administer(f"alter role {site.user} createrole")
    with site.behind_pgbouncer(), ExitStack() as stack:
        warehouse = open_warehouse()
        ours, theirs = (stack.enter_context(warehouse.connect()) for _ in range(2))
        with theirs.transaction():
            theirs.execute("lock ledger.faults")
            with pytest.raises(CleardayError, match=f"process {session_pid(theirs)} "):
                blocking.alter_briefly(warehouse, ours, "lock ledger.faults")

        with pytest.raises(NoReaderError, match="administrator run: grant connect") as raised:
            reader_parameters(warehouse)
        site.administer(str(raised.value).partition("run: ")[2])
        with pytest.raises(NoReaderError, match="auth_file or auth_query must let clearday_reader"):
            tried_reader_parameters(warehouse)
