"""Which models a change to the project outdates. `test_rebuilding.py` has them built."""

import re

import pytest

from clearday.core.resources import DBT_PROJECT
from clearday.warehouse.built import Built
from clearday.warehouse.dbt import parse_project
from clearday.warehouse.lineage import trace

LOAN_PAIRS = {"int_loan_pairs", "fct_loan_breaks"}


@pytest.fixture(scope="module")
def manifest(demo_warehouse):
    return parse_project(demo_warehouse, afresh=False)


@pytest.fixture
def outdated_by(manifest, monkeypatch):
    """The tables whose rows are outdated once a text of the project has `old` replaced."""

    def outdated(name, old, new):
        before = trace(manifest, {}, "")
        macro = manifest.macros.get(f"macro.clearday.{name}")
        node = macro or manifest.nodes[f"model.clearday.{name}"]
        field = "macro_sql" if macro else "raw_code"
        assert old in getattr(node, field)
        with monkeypatch.context() as patch:
            patch.setattr(node, field, getattr(node, field).replace(old, new, 1))
            return differing(before, trace(manifest, {}, ""))

    return outdated


def differing(before, after):
    return {name for name, one in after.items() if one.is_table and one.rows != before[name].rows}


def tables_reading(manifest, *inputs):
    models = trace(manifest, {}, "").values()
    return {model.name for model in models if model.is_table and model.reads(inputs)}


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("int_loan_pairs", "'mismatch'", "'other'", LOAN_PAIRS),
        ("int_loan_pairs", "changed_dates('loanet')", "changed_dates('x')", LOAN_PAIRS),
        ("create_pairing_function", "depth - 2", "depth - 3", LOAN_PAIRS),
        ("int_loan_pairs", "\nwith\n", "\nwith{# A remark. #}\n", set()),
        ("fct_trades", "select", "select distinct", set()),
    ],
    ids=["its SQL", "its stale keys", "its hook", "a comment", "a view that no table reads"],
)
def test_a_model_is_outdated_by(outdated_by, name, old, new, expected):
    assert outdated_by(name, old, new) == expected


def test_a_change_passes_through_ephemerals_macros_and_sql_functions(manifest, outdated_by):
    def readers(*names):
        return tables_reading(manifest, *(f"model {name}" for name in names))

    assert outdated_by("stg_gsd__funds", "select", "select distinct") >= {"fct_gsd_funds"}
    assert outdated_by("loan_terms", "'amount', ", "") >= LOAN_PAIRS
    assert outdated_by("create_id_use_aggregate", "300", "200") == readers(
        "int_trade_events", "int_gsd_obligations"
    )


def test_the_way_of_building_outdates_every_table(manifest, outdated_by):
    tables = {name for name, model in trace(manifest, {}, "").items() if model.is_table}

    assert outdated_by("replace_rows", ">= 0", "> 0") == tables
    assert differing(trace(manifest, {}, ""), trace(manifest, {}, "a migration")) == tables


def test_a_key_or_a_staged_column_outdates_its_readers(manifest, monkeypatch):
    before = trace(manifest, {}, "")
    widened = trace(manifest, {"staging.book_trades__trade": {"added": "text"}}, "")
    assert differing(before, widened) == tables_reading(manifest, "format book_trades")

    meta = manifest.nodes["model.clearday.int_loan_pairs"].config.meta
    monkeypatch.setitem(meta, "rebuilt_by", ["cusip"])
    assert differing(before, trace(manifest, {}, "")) == LOAN_PAIRS


@pytest.mark.parametrize("reading", ["tolerance('book' ~ '_amount')", "ledger.tolerances"])
def test_a_model_that_does_not_spell_out_its_tolerance_reads_all(manifest, monkeypatch, reading):
    assert not tables_reading(manifest, "tolerance book_amount") & LOAN_PAIRS
    model = manifest.nodes["model.clearday.int_loan_pairs"]
    monkeypatch.setattr(model, "raw_code", f"{model.raw_code} {reading}")

    assert tables_reading(manifest, "tolerance book_amount") >= LOAN_PAIRS


def test_each_setting_in_the_compiled_sql_is_known_to_be_read(demo_warehouse):
    with demo_warehouse.connect() as connection:
        built = Built.load(connection)
    seen = set()
    for model in (model for model in built.models.values() if model.is_table):
        sql = built.recomputing(model.name)
        read = set(re.findall(r'"ledger"\."(calendar|feeds)"', sql))
        read |= set(re.findall(r"'(setting \w+)'", sql))
        read |= {f"tolerance {n}" for n in re.findall(r"\"tolerances\" where name = '(\w+)'", sql)}
        assert read <= model.inputs
        seen |= read

    assert {"calendar", "setting nscc_corrections", "tolerance book_amount"} <= seen


def test_no_model_hides_a_macro_or_asks_for_what_changes_between_builds():
    """The first would escape its fingerprint, and the second be frozen in the kept statements."""
    paths = [path for path in DBT_PROJECT.rglob("*.sql") if path.parent.name != "building"]
    hidden = re.compile(r"\b(context\[|env_var|run_query|run_started_at|invocation_id|adapter\.)")

    assert [path.name for path in paths if hidden.search(path.read_text())] == []
