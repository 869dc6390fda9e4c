"""A firm's own Great Expectations suites, and ours in the same form."""

import json
import subprocess
import sys
from collections import Counter

import great_expectations as gx
import great_expectations.expectations as gxe

from clearday.pipeline.build import build
from clearday.pipeline.extend import extend, inspect_suites
from clearday.quality.suites import firm_suites
from clearday.settings import Settings
from clearday.warehouse.firm.outcomes import Outcomes
from tests.support.extensions import alerts, located, put, values
from tests.support.pipeline import withdraw


def saved(*expectations, **more):
    suite = gx.ExpectationSuite("Ours", list(expectations), **more)
    return json.dumps(suite.to_json_dict(), indent=2)


def stated(*expectations):
    lines = (json.dumps({"type": type_, "kwargs": kwargs}) for type_, kwargs in expectations)
    return '{"name": "x", "expectations": [\n' + ",\n".join(lines) + "]}"


def test_a_failed_expectation_is_an_alert_until_its_mart_changes_and_it_passes(
    own_demo, monkeypatch
):
    [(file_id, cusip)] = values(
        own_demo, "select file_id, cusip from marts.fct_correspondent_trades limit 1"
    )
    suite = saved(
        gxe.ExpectColumnValuesToNotBeInSet(column="file_id", value_set=[file_id, 778899]),
        gxe.ExpectColumnValuesToNotBeNull(column="cusip"),
        gxe.ExpectColumnMeanToBeBetween(column="quantity", min_value=0),
        gxe.ExpectColumnValuesToBeOfType(column="cusip", type_="TEXT"),
        gxe.UnexpectedRowsExpectation(
            unexpected_rows_query=f"select cusip from {{batch}} where file_id = {file_id}"
        ),
        meta={"mart": "fct_correspondent_trades"},
    )
    lots = saved(gxe.ExpectTableRowCountToBeBetween(min_value=1))
    put(own_demo, {"suites/mine.json": suite, "suites/fct_tax_lots.size.json": lots})
    [(rows,)] = values(
        own_demo, f"select count(*) from marts.fct_correspondent_trades where file_id = {file_id}"
    )

    assert extend(own_demo).problems == []
    raised = alerts(own_demo, "failed_expectation")
    assert sorted(raised) == [
        "Suite Ours: expect_column_values_to_not_be_in_set(file_id) failed",
        "Suite Ours: unexpected_rows_expectation() failed",
    ]
    assert all(f" {rows} rows" in detail for detail in raised.values())
    assert "778899" not in str(raised)
    assert cusip not in str(raised)

    put(own_demo, {"suites/mine.json": suite[:-5]})
    assert len(extend(own_demo).problems) == 1
    assert alerts(own_demo, "failed_expectation") == raised

    put(own_demo, {"suites/mine.json": suite})
    extend(own_demo)
    ran, run_suite = [], firm_suites.run_suite
    monkeypatch.setattr(
        firm_suites, "run_suite", lambda w, s: ran.append(s.mart) or run_suite(w, s)
    )
    extend(own_demo)
    withdraw(own_demo, [file_id])
    build(own_demo, Settings())
    extend(own_demo)

    assert ran == ["fct_correspondent_trades"]
    assert alerts(own_demo, "failed_expectation") == alerts(own_demo, "broken_extension") == {}


def test_a_suite_that_cannot_run_is_a_located_mistake_and_changes_nothing(own_demo):
    sound = ("expect_column_values_to_not_be_null", {"column": "cusip"})

    def query(text):
        return "unexpected_rows_expectation", {"unexpected_rows_query": text}

    mistakes = {
        "fct_trades.a.json": ('{"name":\n"x",}', 2, "not JSON"),
        "fct_trades.b.json": (stated(), None, "at least one"),
        "fct_trade.json": (stated(sound), None, "Did you mean fct_trades?"),
        "fct_trades.c.json": (stated(sound, (sound[0][:-1], sound[1])), 3, "Did you mean"),
        "fct_trades.d.json": (stated(sound, (sound[0], {"colum": "a"})), 3, "colum"),
        "fct_trades.e.json": (stated(sound, (sound[0], {"column": "cusp"}), sound), 3, "cusp"),
        "fct_trades.f.json": (stated(query("select ('Z' || cusip)::int from {batch}")), 2, '"..."'),
        "fct_trades.g.json": (stated(query("delete from {batch} returning 1")), 2, "cannot run"),
    }
    put(own_demo, {f"suites/{name}": text for name, (text, *_) in mistakes.items()})
    trades = values(own_demo, "table marts.fct_trades")

    foreseen = inspect_suites(own_demo)[1]
    problems = extend(own_demo).problems

    print(*problems, sep="\n")
    assert sorted(problem.path.name for problem in problems) == sorted(mistakes)
    for name, (line, cause) in located(problems).items():
        assert (name, line) == (name, mistakes[name][1])
        assert mistakes[name][2] in cause
    assert len(foreseen) == 5
    assert located(inspect_suites(own_demo)[1]) == located(problems)
    assert len(alerts(own_demo, "broken_extension")) == len(mistakes)
    assert values(own_demo, "table marts.fct_trades") == trades


_LOAD_WITHOUT_CLEARDAY = """
import json, pathlib, sys, great_expectations as gx
for path in pathlib.Path(sys.argv[1]).iterdir():
    stated = json.loads(path.read_text())
    assert gx.ExpectationSuite(**stated).to_json_dict() == stated, path
"""


def test_our_exported_suites_load_in_the_library_and_find_what_our_edits_found(own_demo, clearday):
    folder = own_demo.home.extensions / "suites"
    clearday("suites", "-o", folder)
    subprocess.run([sys.executable, "-c", _LOAD_WITHOUT_CLEARDAY, folder], check=True)
    for path in list(folder.iterdir()):
        if not path.stem.startswith(("nscc", "cbrs", "loanet_input", "gsd_137__01")):
            path.unlink()

    assert extend(own_demo).problems == []

    with own_demo.connect() as connection:
        suites = Outcomes.load(connection).suites
    found = Counter()
    for path, suite in suites.items():
        expectations = json.loads((folder / path.name).read_text())["expectations"]
        for name, detail in suite.unmet.items():
            rule = expectations[int(name.partition("#")[2] or 1) - 1]["meta"]["rule"]
            found[rule] += int(detail.split()[3])
    exported = {
        one["meta"]["rule"]
        for path in folder.iterdir()
        for one in json.loads(path.read_text())["expectations"]
    }
    ours = values(
        own_demo,
        "select rule, count(*) from ledger.findings inner join ledger.files using (load_id) "
        "where status = 'loaded' and format ~ 'nscc|cbrs|loanet-input' group by rule",
    )
    assert found
    assert found == {rule: count for rule, count in ours if rule in exported}
