"""A firm's own dbt models."""

import threading
from datetime import UTC, datetime, timedelta

import psycopg
import pytest

from clearday.ledger import builds
from clearday.pipeline.build import build
from clearday.pipeline.extend import extend
from clearday.settings import Settings
from clearday.warehouse import blocking, open_warehouse
from clearday.warehouse.access import reader_parameters
from clearday.warehouse.firm import building
from clearday.warehouse.firm.inspection import inspect_models
from tests.support.extensions import alerts, located, put, values
from tests.support.files import make_file
from tests.support.marts import editable_project
from tests.support.pipeline import execute, run, withdraw

pytestmark = pytest.mark.with_marts

TRADES = "select trade_id, cusip from {{ ref('fct_trades') }}"


def config(settings, query):
    return "{{ config(" + settings + ") }}\n" + query


def count(warehouse, relation):
    return values(warehouse, f"select count(*) from {relation}")[0][0]


def test_every_materialization_builds_with_hooks_and_grants_and_only_marts_are_public(own_demo):
    reader = reader_parameters(own_demo)
    execute(own_demo, "create table public.calls (said text)")
    hooks = (
        "pre_hook=\"insert into public.calls values ('before {{ this.name }}')\", "
        "post_hook=['insert into public.calls select count(*) from {{ this }} -- done', "
        "after_commit('vacuum public.calls')], grants={'select': ['pg_monitor']}"
    )
    kinds = ["stable_table", "stable_view", "table", "view", "incremental"]
    put(
        own_demo,
        {f"models/fct_{k}.sql": config(f"materialized='{k}', {hooks}", TRADES) for k in kinds},
    )
    put(
        own_demo,
        {
            "macros/twice.sql": "{% macro twice(x) %} 2 * {{ x }} {% endmacro %}",
            "models/passing.sql": config("materialized='ephemeral'", "select {{ twice(2) }} as n"),
            "models/deep/private.SQL": "select * from {{ ref('passing') }}; -- all\r\n".encode(
                "utf-16"
            ),
            "models/dim_bare.sql": "\ufeffselect n from {{ ref('private') }}",
            "models/.#dim_bare.sql": "{{ an editor's lock",
            "models/about.yml": "models:\n- name: dim_bare\n  description: It's four.\n"
            "  columns: [{name: n, description: A number.}]",
        },
    )

    done = extend(own_demo)

    assert done.problems == []
    assert done.changed == {"dim_bare", *(f"fct_{kind}" for kind in kinds)}
    trades = count(own_demo, "marts.fct_trades")
    calls = sorted(said for (said,) in values(own_demo, "table public.calls"))
    assert calls == sorted([str(trades)] * 5 + [f"before fct_{kind}" for kind in kinds])
    bare = "'marts.dim_bare'::regclass"
    described = f"obj_description({bare}), col_description({bare}, 1)"
    assert values(own_demo, f"select {described}") == [("It's four.", "A number.")]

    again = extend(own_demo, full=True)

    assert (again.problems, again.changed) == ([], {"fct_incremental"})
    with own_demo.connect(**reader) as reading:
        for kind in kinds:
            assert reading.execute(f"select count(*) from fct_{kind}").fetchone() == (trades,)
            granted = f"select has_table_privilege('pg_monitor', 'marts.fct_{kind}', 'select')"
            assert values(own_demo, granted) == [(True,)]
        assert reading.execute("table dim_bare").fetchall() == [(4,)]
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            reading.execute("table firm.private")


def test_accepted_follows_the_files_that_count_and_only_a_changed_mart_is_told(own_demo):
    execute(
        own_demo,
        "create table staging.old_feed__row (load_id int, is_rejected bool, business_date text)",
    )
    put(
        own_demo,
        {
            "models/fct_sent.sql": "select file_id, record_number, business_date, cusip "
            "from {{ accepted('nscc-03701', 'detail') }}",
            "models/fct_lots.sql": "select l.file_id from {{ accepted('cbrs-asset', 'T') }} as l",
            "models/old.sql": "select record_business_date from {{ accepted('old-feed', 'row') }}",
        },
    )
    ours = "select file_id, record_number, business_date, cusip from marts.fct_correspondent_trades"

    assert extend(own_demo).problems == []
    before = values(own_demo, "table marts.fct_sent")
    assert sorted(before) == sorted(values(own_demo, ours))
    assert count(own_demo, "staging.nscc_03701__detail where is_rejected")

    withdraw(own_demo, [before[0][0]])
    build(own_demo, Settings())

    assert extend(own_demo).changed == {"fct_sent"}
    assert sorted(values(own_demo, "table marts.fct_sent")) == sorted(values(own_demo, ours))
    assert count(own_demo, "marts.fct_sent") < len(before)


MISTAKES = {
    "jinja.sql": ("select 1 as a,\n{{ 1 + }}\n", 2, "nexpected"),
    "no_ref.sql": ("select *\n\nfrom {{ ref('fct_trade') }}", 3, "fct_trade"),
    "no_format.sql": ("select *\nfrom {{ accepted('nscc', 'detail') }}", 2, "nscc-03701"),
    "no_record.sql": ("select *\nfrom {{ accepted('cbrs-asset', 'Z') }}", 2, "Choose from a, t"),
    "no_macro.sql": ("select 1,\n{{ thrice(1) }}", 2, "thrice"),
    "no_column.sql": (
        "{% set a = 1 %}\n{# two\nlines #}\nselect cusip,\n  cusp\n"
        "from {{ accepted('nscc-03701', 'detail') }}",
        5,
        '"cusp" does not exist',
    ),
    "syntax.sql": ("select 1 as a\nfrom fct_trades\nwhere where", 3, "Syntax error"),
    "fct_trades.sql": ("select 1 as a", None, "one of Clearday's marts"),
    "fct_alias.sql": (config("alias='fct_trades'", "select 1 as a"), 1, "named by its file"),
    "itself.sql": ("select * from {{ ref('itself') }}", None, "cycle"),
    "two words.sql": ("select 1 as a", None, "letters, digits"),
    "indented.yml": ("models:\n  - name: configured\n   config: {}\n", 3, "xpected"),
    "action_items__misnamed.sql": (
        "select 'a' as reference, current_date as opened_on, 'Go.' as what_to_do, 1 as amount",
        None,
        "Call it amount_at_stake",
    ),
    "action_items__short.sql": ("select 'a' as reference", None, "opened_on and what_to_do"),
}


def test_each_mistake_is_located_and_holds_up_only_what_reads_it(own_demo):
    put(own_demo, {f"models/{name}": text for name, (text, *_) in MISTAKES.items()})
    put(
        own_demo,
        {
            "models/fct_sound.sql": TRADES,
            "models/configured.sql": "select 1 as a",
            "models/fct_after_jinja.sql": "select * from {{ ref('jinja') }}",
            "models/fct_after_syntax.sql": "select * from {{ ref('syntax') }}",
            "models/sly.sql": config("schema='marts', alias='fct_trades'", "select 1 as a"),
        },
    )
    trades = values(own_demo, "table marts.fct_trades")

    models, foreseen = inspect_models(own_demo)
    done = extend(own_demo)

    for problems in (foreseen, done.problems):
        print(*problems, sep="\n")
        assert sorted(problem.path.name for problem in problems) == sorted(MISTAKES)
        for name, (line, cause) in located(problems).items():
            assert (name, line) == (name, MISTAKES[name][1])
            assert MISTAKES[name][2] in cause
    assert ("fct_sound", "mart") in [(model.name, model.kind) for model in models]
    assert done.changed == {"fct_sound"}
    assert values(own_demo, "select to_regclass('firm.configured')") == [(None,)]
    assert values(own_demo, "table marts.fct_trades") == trades
    assert len(alerts(own_demo, "broken_extension")) == len(MISTAKES)


def test_a_failed_model_keeps_its_rows_quotes_no_value_and_is_retried_but_not_by_every_poll(
    own_demo, monkeypatch
):
    execute(own_demo, "create table public.input as select '1' as account")
    put(own_demo, {"models/fct_mine.sql": "select account::int from public.input"})
    extend(own_demo)
    execute(own_demo, "update public.input set account = 'AB-778899'")
    put(own_demo, {"models/fct_mine.sql": "select account::bigint, 2 as b from public.input"})

    [problem] = extend(own_demo, wait=False).problems

    assert "Invalid input syntax" in problem.cause
    assert values(own_demo, "table marts.fct_mine") == [(1,)]
    [(title, detail)] = alerts(own_demo, "broken_extension").items()
    assert title == "extensions/models/fct_mine.sql failed"
    assert "778899" not in detail + (own_demo.home.root / "dbt/firm/logs/dbt.log").read_text()
    assert inspect_models(own_demo)[1] == [problem]

    execute(own_demo, "update public.input set account = '7'")
    with monkeypatch.context() as patch:
        patch.setattr(building, "run_what_parses", None)
        extend(own_demo, wait=False)
    execute(
        own_demo,
        'update ledger.state set value = replace(value, \'"retry_at":"2\', \'"retry_at":"1\')',
    )

    assert extend(own_demo, wait=False).changed == {"fct_mine"}
    assert values(own_demo, "table marts.fct_mine") == [(7, 2)]
    assert alerts(own_demo, "broken_extension") == {}

    put(own_demo, {"models/fct_mine.sql": None})
    extend(own_demo)

    assert values(own_demo, "table marts.fct_mine") == [(7, 2)]


def test_a_microbatch_model_that_fails_for_one_day_is_a_mistake(own_demo):
    begin = datetime.now(UTC).date() - timedelta(days=2)
    execute(
        own_demo,
        f"create table public.input as select '{begin} 12:00Z'::timestamptz + n * interval '1 day' "
        "as at, 1 - n as parts from generate_series(0, 2) as n",
    )
    settings = (
        "materialized='incremental', incremental_strategy='microbatch', unique_key='at', "
        f"event_time='at', batch_size='day', begin='{begin}'"
    )
    days = config("materialized='view', event_time='at'", "select * from public.input")
    shares = config(settings, "select at, 6 / parts as share from {{ ref('days') }}")
    put(own_demo, {"models/days.sql": days, "models/fct_shares.sql": shares})

    assert located(extend(own_demo).problems) == {"fct_shares.sql": (None, "Division by zero.")}


def test_a_failed_test_is_located_in_its_yaml(own_demo):
    tests = (
        "models:\n- name: fct_mine\n  columns:\n  - name: trade_id\n    data_tests:\n    - unique\n"
        "    - relationships: {arguments: {to: ref('fct_trades'), field: trade_id}}\n"
        "  - name: cusip\n    data_tests:\n    - unique\n"
    )
    put(own_demo, {"models/fct_mine.sql": TRADES, "models/mine.yml": tests})

    [problem] = extend(own_demo).problems

    assert (problem.path.name, problem.line) == ("mine.yml", 10)
    assert problem.cause.startswith("The test unique_fct_mine_cusip fails for")


def test_a_model_may_change_its_columns_and_its_kind(own_demo):
    put(
        own_demo,
        {
            "models/fct_a.sql": "select 'x'::text as a, 1 as b",
            "models/fct_b.sql": config(
                "materialized='stable_view'", "select * from {{ ref('fct_a') }}"
            ),
            "models/fct_c.sql": config("materialized='view'", "select * from {{ ref('fct_b') }}"),
            "models/fct_d.sql": config(
                "materialized='view'", "select * from {{ ref('fct_correspondent_trades') }}"
            ),
            "models/fct_e.sql": config("materialized='stable_view'", "select 1 as a, 2 as b"),
        },
    )
    assert extend(own_demo).problems == []
    trades = count(own_demo, "marts.fct_correspondent_trades")
    put(
        own_demo,
        {
            "models/fct_a.sql": "select date '2026-01-02' as a, true as c",
            "models/fct_d.sql": "select * from {{ ref('fct_correspondent_trades') }} limit 1",
            "models/fct_e.sql": config("materialized='stable_view'", "select 'two' as b"),
        },
    )

    assert extend(own_demo).problems == []
    assert values(own_demo, "select a::text, c from marts.fct_c") == [("2026-01-02", True)]
    assert values(own_demo, "table marts.fct_e") == [("two",)]
    assert (count(own_demo, "marts.fct_d"), count(own_demo, "marts.fct_correspondent_trades")) == (
        1,
        trades,
    )


def test_an_idle_reader_holds_up_no_bare_select_and_nobody_queues_behind_a_table(
    own_demo, monkeypatch
):
    monkeypatch.setattr(blocking, "PATIENCE_SECONDS", 1)
    table = config("materialized='table'", "select 1 as a")
    put(own_demo, {"models/fct_bare.sql": "select 1 as a", "models/fct_table.sql": table})
    extend(own_demo)
    execute(own_demo, "create view public.mine as table marts.fct_bare")
    put(own_demo, {"models/fct_bare.sql": "select 2 as a"})
    seen, is_over = set(), threading.Event()

    def read():
        with own_demo.connect() as connection:
            while not is_over.wait(0.01):
                seen.add(
                    tuple(connection.execute("table public.mine union all table marts.fct_table"))
                )

    with own_demo.connect(application_name="bi") as idle, idle.transaction():
        idle.execute("table marts.fct_bare; table marts.fct_table")
        reader = threading.Thread(target=read)
        reader.start()
        try:
            [problem] = extend(own_demo).problems
        finally:
            is_over.set()
    reader.join()

    assert problem.path.name == "fct_table.sql"
    assert ", bi, idle in transaction" in problem.cause
    assert seen == {((1,), (1,)), ((2,), (1,))}


def test_a_firms_views_give_way_to_an_upgrade_and_return_but_a_persons_never_goes(own_demo):
    view = config("materialized='view'", "select net_quantity from {{ ref('fct_net_positions') }}")
    above = config("materialized='stable_view'", "select * from {{ ref('sizes') }}")
    put(own_demo, {"models/sizes.sql": view, "models/fct_sizes.sql": above})
    extend(own_demo)
    execute(own_demo, "create view public.mine as table marts.fct_sizes")
    retype = "alter table marts.fct_net_positions alter net_quantity type numeric(30, 4)"

    with own_demo.connect() as connection:
        with pytest.raises(psycopg.errors.DependentObjectsStillExist):
            blocking.alter_briefly(own_demo, connection, retype)
        assert count(own_demo, "public.mine")
        connection.execute("drop view public.mine")
        blocking.alter_briefly(own_demo, connection, retype)
    build(own_demo, Settings())

    assert extend(own_demo, wait=False).problems == []
    assert count(own_demo, "marts.fct_sizes") == count(own_demo, "marts.fct_net_positions")


def test_a_firms_view_gives_way_to_a_migration(own_demo, monkeypatch):
    lots = config(
        "materialized='view'", "select record_size from {{ accepted('cbrs-asset', 'T') }}"
    )
    put(own_demo, {"models/lots.sql": lots})
    extend(own_demo)

    def migrate(config, _):
        retype = "alter table staging.cbrs_asset__t alter record_size type bigint"
        config.attributes["connection"].exec_driver_sql(retype)

    monkeypatch.setattr("alembic.command.upgrade", migrate)
    execute(own_demo, "delete from ledger.state where name = 'schema'")
    open_warehouse()

    assert extend(own_demo, wait=False).problems == []
    types = "select distinct pg_typeof(record_size)::text from firm.lots"
    assert values(own_demo, types) == [("bigint",)]


def test_our_own_models_run_hooks_and_grants_inside_the_builds_transaction(
    warehouse, tmp_path, monkeypatch
):
    project = editable_project(tmp_path, monkeypatch)
    hooks = (
        "pre_hook=before_begin('insert into public.calls values (1)'), "
        "post_hook=after_commit('insert into public.calls select 2 + count(*) from {{ this }}'), "
        "grants={'select': ['pg_monitor']}"
    )
    for mart in ("fct_net_positions", "fct_trades"):  # a table, and a view
        model = project / f"models/ficc/marts/trades/{mart}.sql"
        model.write_text(config(hooks, model.read_text()))
    execute(warehouse, "create table public.calls as select 0 as said")
    before_commit, succeed = [], builds.succeed

    def look_and_succeed(*arguments):
        before_commit.extend(values(warehouse, "table public.calls"))
        succeed(*arguments)

    monkeypatch.setattr(builds, "succeed", look_and_succeed)

    build(warehouse, Settings())

    assert before_commit == [(0,)]
    assert sorted(values(warehouse, "table public.calls")) == [(0,), (1,), (1,), (2,), (2,)]
    run(warehouse, make_file(tmp_path / "nscc_20261214", "nscc-03701", {}))  # the table's alone
    assert sorted(values(warehouse, "table public.calls"))[3:] == [(1,), (2,), (2,), (3,)]
    for mart in ("fct_net_positions", "fct_trades"):
        granted = f"select has_table_privilege('pg_monitor', 'marts.{mart}', 'select')"
        assert values(warehouse, granted) == [(True,)]


def test_items_keep_their_ids_survive_a_broken_model_and_go_with_it(own_demo):
    def item(reference="'OURS-1'", day="2026-12-17", amount="-9e12", rest=""):
        text = (
            f"select {reference} as reference, '{day}' as opened_on, 'Call.' as what_to_do, "
            f"{amount} as amount_at_stake {rest}"
        )
        put(own_demo, {"models/action_items__missing_file.sql": text})
        return extend(own_demo)

    query = "select action_item_id, kind, amount_at_stake, age_days "
    query += "from marts.fct_action_items where service = 'Firm'"
    assert not any("OURS-1" in title for title in alerts(own_demo, "action_item"))

    assert item().changed == {"fct_action_items"}
    [(id_, kind, amount, age)] = values(own_demo, query)
    assert (kind, amount, age) == ("firm_missing_file", 9 * 10**12, 2)
    assert any("OURS-1" in title for title in alerts(own_demo, "action_item"))

    item(day="2026-12-18", amount="5")
    for spoiled, cause in [
        ({"rest": "from generate_series(1, 2)"}, "Two items"),
        ({"reference": "null"}, "no reference"),
        ({"amount": "'NaN'::numeric"}, "amount_at_stake is out of range"),
        ({"day": "soon"}, "cannot be made items"),
    ]:
        [problem] = item(**spoiled).problems
        assert cause in problem.cause
    build(own_demo, Settings(), full=True)
    assert values(own_demo, query) == [(id_, kind, 5, 1)]

    put(own_demo, {"models/action_items__missing_file.sql": None})

    assert extend(own_demo).changed == {"fct_action_items"}
    assert values(own_demo, query) == []


def test_an_item_with_too_long_a_reference_is_rejected_alone(own_demo):
    long = "(select string_agg(md5(n::text), '') from generate_series(1, 100) as n)"
    items = (
        "select reference, '2026-12-17' as opened_on, 'Call.' as what_to_do "
        f"from unnest(array['OURS-1', left({long}, 255), {long}]) as reference"
    )
    put(own_demo, {"models/action_items__long.sql": items, "models/fct_own.sql": TRADES})

    done = extend(own_demo)

    [problem] = done.problems
    assert "1 item with a reference over 255 characters" in problem.cause
    assert "fct_own" in done.changed
    query = "select length(reference) from marts.fct_action_items where service = 'Firm'"
    assert sorted(values(own_demo, query)) == [(6,), (255,)]
