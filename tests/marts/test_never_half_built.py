"""A reader polls every mart while runs, replays, withdrawals, failures and kills go on."""

import os
import random
import subprocess
import sys
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import date

import pytest
from psycopg.conninfo import make_conninfo

from clearday.core.errors import CleardayError
from clearday.core.resources import mart_names
from clearday.pipeline import morning_view
from clearday.pipeline.build import build
from clearday.pipeline.load import load_pending
from clearday.pipeline.steps import FilesFailedError
from clearday.pipeline.validate import validate_pending
from clearday.settings import Settings
from clearday.simulation import simulate
from clearday.warehouse import scalar
from tests.support.marts import assert_equals_full_rebuild
from tests.support.pipeline import (
    collect,
    execute,
    reinstate,
    replay,
    rows,
    run,
    spoil_original,
    withdraw,
)
from tests.support.processes import eventually

MARTS = [name for name in mart_names() if name not in ("fct_builds", "fct_audit_log")]
DIGEST = "select array[count(*), sum(hashtextextended(mart::text, 0))]::text from marts.{} as mart"
RUNNING = "select from marts.fct_builds where status = 'running'"
RELATIONS = """
    select string_agg(oid::regclass::text, ', ') from pg_class
    where relkind in ('r', 'v')
        and relnamespace::regnamespace::text in ('ledger', 'staging', 'intermediate', 'marts')
"""
HELD_UP = "select query from pg_stat_activity where %s = any(pg_blocking_pids(pid))"
STEPS = """
from tests.support.pipeline import run
from clearday.warehouse import open_warehouse
run(open_warehouse())
"""


class Reader:
    """Notes each state of each mart, and fails if anything asks for a lock that keeps it out.

    It holds a reader's locks throughout, so no such request can slip between two looks. A lock
    timeout would miss a brief one, and would trip on autovacuum as that shortens a table.
    """

    def __init__(self, warehouse):
        self.warehouse = warehouse
        self.is_done = threading.Event()
        self.seen = defaultdict(set)
        self.looks_during_builds = 0

    def poll(self):
        connect = self.warehouse.connect
        with connect() as holder, holder.transaction(), connect() as connection:
            holder.execute(f"lock {scalar(connection, RELATIONS)} in access share mode")
            while not self.is_done.wait(0.4):
                assert connection.execute(HELD_UP, [holder.info.backend_pid]).fetchall() == []
                self.looks_during_builds += bool(connection.execute(RUNNING).rowcount)
                for mart, digest in digests(connection).items():
                    self.seen[mart].add(digest)


def digests(connection):
    """Each in a statement of its own, as a dashboard reads them."""
    return {mart: connection.execute(DIGEST.format(mart)).fetchone()[0] for mart in MARTS}


class Day:
    """Each event ends with a build, or two where people's acts and new files wait together."""

    def __init__(self, warehouse, paths, chance):
        self.warehouse, self.paths, self.chance = warehouse, paths, chance

    def steps(self, settings=None, **options):
        for step in load_pending, validate_pending:
            with suppress(FilesFailedError):
                step(self.warehouse, settings or Settings())
        build(self.warehouse, Settings(), **options)

    def loaded(self, column="file_id"):
        query = "select * from marts.fct_files where status = 'loaded' order by file_id"
        return [file[column] for file in rows(self.warehouse, query)]

    def files_come(self):
        collect(self.warehouse, *(self.paths.pop() for _ in range(3)))
        self.steps()

    def all_are_replayed(self):
        replay(self.warehouse)
        self.steps()

    def one_is_withdrawn_and_another_put_back(self):
        withdrawn = rows(self.warehouse, "select file_id from ledger.files where is_withdrawn")
        withdraw(self.warehouse, self.chance.sample(self.loaded(), 1))
        reinstate(self.warehouse, [file["file_id"] for file in withdrawn])
        self.steps()

    def all_is_rebuilt(self):
        self.steps(full=True)

    def a_replay_fails(self):
        spoil_original(self.warehouse, self.chance.choice(self.loaded("file_name")))
        counting = self.loaded()
        replay(self.warehouse)
        self.steps(Settings(security_master="no-such-file.csv"))
        assert set(self.loaded()) >= set(counting)

    def the_build_fails_at_its_last_model(self):
        execute(
            self.warehouse,
            """
            create or replace function public.spoil() returns trigger language plpgsql
            as 'begin raise exception ''spoiled''; end';
            create trigger spoil after insert on marts.fct_net_positions
            execute function public.spoil()
            """,
        )
        collect(self.warehouse, self.paths.pop())
        with pytest.raises(CleardayError, match="spoiled"):
            self.steps(full=True)
        # Dropping the trigger would make the reader wait.
        mended = "returns trigger language plpgsql as 'begin return null; end'"
        execute(self.warehouse, f"create or replace function public.spoil() {mended}")

    def a_run_is_killed(self):
        """At a seeded model, after others have changed their rows."""
        collect(self.warehouse, self.paths.pop())
        replay(self.warehouse)
        table = self.chance.choice(["fct_net_positions", "fct_loan_breaks"])
        environment = os.environ | {
            "CLEARDAY_DATABASE_URL": make_conninfo("", **self.warehouse.parameters)
        }
        blocked = "select from pg_locks where relation = %s::regclass and not granted"
        with self.warehouse.connect() as blocker, blocker.transaction():
            blocker.execute(f"lock marts.{table} in share mode")
            with subprocess.Popen([sys.executable, "-c", STEPS], env=environment) as process:
                try:
                    eventually(lambda: rows(self.warehouse, blocked, f"marts.{table}"))
                finally:
                    process.kill()


@pytest.mark.with_marts
def test_a_reader_sees_only_states_that_a_finished_build_left(warehouse, tmp_path, monkeypatch):
    chance = random.Random(11)
    paths = simulate(tmp_path, days=4, records=200, seed=11, last_day=date(2026, 12, 1))
    run(warehouse, *paths[:14])
    day = Day(warehouse, chance.sample(paths[14:], len(paths) - 14), chance)
    events = [day.files_come, day.one_is_withdrawn_and_another_put_back] * 2
    events += [day.all_are_replayed, day.all_is_rebuilt, day.a_replay_fails]
    events += [day.the_build_fails_at_its_last_model, day.a_run_is_killed]
    chance.shuffle(events)

    reader = Reader(warehouse)
    with warehouse.connect() as connection, ThreadPoolExecutor() as pool:
        states = [digests(connection)]
        # It is what follows each build's commit.
        monkeypatch.setattr(morning_view, "remember", lambda _: states.append(digests(connection)))
        polling = pool.submit(reader.poll)
        try:
            for event in [*events, day.steps]:
                before = states[-1]
                event()
                if event in (day.the_build_fails_at_its_last_model, day.a_run_is_killed):
                    assert digests(connection) == before
        finally:
            reader.is_done.set()
        polling.result()
        assert_equals_full_rebuild(warehouse)

    left = {mart: {state[mart] for state in states} for mart in MARTS}
    assert reader.looks_during_builds > len(events)
    assert len(reader.seen["fct_net_positions"]) > 2
    assert {
        mart: seen - left[mart] for mart, seen in reader.seen.items() if seen - left[mart]
    } == {}
    statuses = {row["status"] for row in rows(warehouse, "table marts.fct_builds")}
    assert statuses == {"succeeded", "failed", "interrupted"}
