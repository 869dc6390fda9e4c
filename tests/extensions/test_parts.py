"""A service that a firm gives from its home alone."""

import json
import re
from decimal import Decimal

import openpyxl
import pytest

from clearday.core.errors import UsageError
from clearday.pipeline.build import build
from clearday.pipeline.extend import extend
from clearday.settings import load_settings
from clearday.warehouse.firm import parts
from clearday.warehouse.firm.inspection import inspect_models
from tests.desk.conftest import desk_of  # noqa: F401
from tests.support.extensions import EXAMPLES, located, put, put_examples, values
from tests.support.pipeline import run, stage

pytestmark = pytest.mark.with_marts

WIRES = sorted((EXAMPLES.parent / "files").glob("*.csv"))
PAYMENTS = """
    select settlement_date::text, amount, standing from marts.fct_payments
    where service = 'Wires' order by 1
"""
SURE = [("2026-12-14", -203_500, "final"), ("2026-12-15", -40_000, "estimated")]
UNSURE = [("2026-12-14", -203_500, "incomplete"), ("2026-12-15", -40_000, "incomplete")]


@pytest.fixture
def wired(warehouse):
    put_examples(warehouse.home)
    warehouse.home.settings_file.write_text(
        "[calendar.wires]\nremove_settlement_days = [2026-12-25]\n"
        '[desk]\nowners = [{owner = "treasury", service = "wires"}]\n'
    )
    run(warehouse, *WIRES, settings=load_settings(warehouse.home))
    done = extend(warehouse)
    assert done.problems == []
    assert {"fct_payments", "fct_status_lines", "fct_references"} <= done.changed
    return warehouse


def test_the_example_is_on_every_surface(wired, clearday, desk_of, tmp_path):  # noqa: F811
    [(item_id,)] = values(
        wired, "select action_item_id from ledger.items where default_owner = 'treasury'"
    )
    desk = desk_of(wired)("viewer")
    clearday("report", "-o", tmp_path / "day.html")
    clearday("export", "-o", tmp_path / "open.xlsx")

    assert values(wired, PAYMENTS) == SURE
    for page in clearday("status").stdout, (tmp_path / "day.html").read_text(), desk.get("").text:
        for words in "Wires net", "$203,500.00", "Wires: 2 of 2 posted", "Bank differs":
            assert words in page
    item = clearday("item", "show", item_id).stdout, desk.get(f"items/{item_id}").text
    for page in item:
        assert re.search(
            r"We instructed.*The bank posted.*-\$250,000.00.*-\$205,000.00", page, re.S
        )
    assert item[1].count('<tr class="differs"><td>Amount') == 1
    for page in *item, clearday("trade", "w-1002").stdout, desk.get("search?q=w-1002").text:
        told = r"instructed.*treasury_20261214.csv, record 2.*posted by the bank.*statement_2026"
        assert re.search(told, page, re.S)
        assert "W-1003" not in page
    told = json.loads(clearday("trade", "W-1002", "--json").stdout)
    assert [entry["terms"]["amount"] for entry in told["entries"]] == ["-250000.00", "-205000.00"]
    assert (told["trades"], len(told["action_items"])) == ([], 1)
    book = {one.title: list(one.values) for one in openpyxl.load_workbook(tmp_path / "open.xlsx")}
    assert book["Action items"][1][:2] == ("Wires", "wire_differs")
    assert book["Payments"][1][1:6] == ("Wires net", "operating", "pay", -203_500, "final")
    assert book["Both sides"][2][-4:] == ("amount", -250_000, -205_000, True)
    assert item_id in clearday("items", "--service", "wires", "--json").stdout


def test_a_payment_is_sure_only_while_its_models_are_sound_and_up_to_date(wired, tmp_path):
    def reasons():
        return {why for (why,) in values(wired, "select reason from marts.fct_payment_reasons")}

    doubts = "models/wires/wires__doubts.sql"
    late = tmp_path / "late_20261214.csv"
    late.write_text("Wire No,Value Date,In/Out,Amount\nW-9,12/15/2026,Sent,1.00\n")
    stage(wired, late)
    build(wired, load_settings(wired.home))

    assert values(wired, PAYMENTS) == UNSURE
    assert "The model wires__payments has not yet run on the latest files." in reasons()

    put(wired, {doubts: "select nothing", "models/wires/wires__items.sql": "select 1 as reference"})
    failed = extend(wired)

    assert located(failed.problems) == {
        "wires__doubts.sql": (1, 'Column "nothing" does not exist.'),
        "wires__items.sql": (
            None,
            "A model of action items needs the column action_item_id and kind and opened_on and "
            "what_to_do.",
        ),
    }
    assert values(wired, PAYMENTS) == [UNSURE[0], ("2026-12-15", -40_001, "incomplete")]
    assert reasons() == {"The model wires__doubts has failed: `clearday extensions` says why."}
    assert values(wired, "select reference from marts.fct_action_items") == [("W-1002",)]

    put(wired, {doubts: None, "models/wires/wires__items.sql": None})

    assert "fct_payments" in extend(wired).changed
    assert values(wired, PAYMENTS) == [SURE[0], ("2026-12-15", -40_001, "estimated")]
    assert values(wired, "table marts.fct_action_items") == []


def test_each_breach_of_a_contract_is_told_and_harms_no_other_model(warehouse):
    def payment(source, amount="1.01", rest=""):
        return (
            f"select '{source}' as source, 'a' as participant_id, "
            f"date '2026-12-14' as settlement_date, {amount} as amount {rest}"
        )

    item = "select 1 as action_item_id, 'R' as reference, current_date as opened_on, '' what_to_do,"
    models = {
        "good__payments": payment("Good funds"),
        "good__doubts": "select 'Good funds' as source, date '2026-12-14' as settlement_date, "
        "'estimated' as standing, 'Why.' as reason, 1 as action_item_id",
        "good__items": f"{item} 'odd' as kind",
        "good__sides": """select 1 as action_item_id, '{"a": 1.50, "b": 1.50, "c": null}' as ours,
            '{"a": 1.5, "b": 1.51, "d": "x"}' as theirs""",
        "stg_bank__payments": "select 1 as private",
        "a__payments": payment("Other"),
        "b__payments": payment("B", "null::numeric"),
        "c__payments": payment("C", rest=", true as is_state"),
        "d__doubts": payment("D", rest=", 'final' as standing, '' as reason"),
        "e__items": f"{item} 'missing_file' as kind",
        "f__kinds": "select 'twice' as kind, '' as title from generate_series(1, 2)",
        "g__sides": "select 1 as action_item_id, '[]' as ours, '{}' as theirs",
        "h__story": "select 'R' as reference, date 'infinity' as happened_on, '' as event",
    }
    put(warehouse, {f"models/{name}.sql": text for name, text in models.items()})

    causes = {name: cause for name, (_, cause) in located(extend(warehouse).problems).items()}

    assert causes == {
        "a__payments.sql": "A row's source does not begin with its service.",
        "b__payments.sql": "A row has no amount.",
        "c__payments.sql": "A row has no column is_state. Call it is_stated, or leave it out.",
        "d__doubts.sql": "A row's standing is neither estimated nor incomplete.",
        "e__items.sql": "missing_file is one of Clearday's kinds of item. Give yours another name.",
        "f__kinds.sql": "Two rows have the same kind. Each needs its own.",
        "g__sides.sql": "A row's ours is no JSON object.",
        "h__story.sql": "A row's happened_on is out of range.",
    }
    assert values(warehouse, "select participant_id, amount, reasons from marts.fct_payments") == [
        ("a", Decimal("1.01"), "Why.")
    ]
    doubted = "select kind from marts.fct_payment_reasons join ledger.items using (action_item_id)"
    assert values(warehouse, doubted) == [("odd",)]
    differing = "select unnest(differing_terms) from intermediate.item_sides order by 1"
    assert values(warehouse, differing) == [("b",), ("d",)]
    kinds = {model.name: model.kind for model in inspect_models(warehouse)[0]}
    assert (kinds["good__payments"], kinds["stg_bank__payments"]) == ("payments", "model")


def test_a_firms_service_can_be_named_as_ours_can(home, clearday, tmp_path):
    (home.extensions / "models").mkdir(parents=True)
    (home.extensions / "models" / "bank__payments.sql").write_text("select 1")
    home.settings_file.write_text("[calendar.BANK]\n")

    assert list(load_settings(home).calendar.by_service) == ["Bank"]
    options = "-o", tmp_path / "a.xlsx", "--contra", "1", "--service", "bnak"
    assert " Bank, " in clearday("export", *options, exit_code=2).stderr

    home.settings_file.write_text("[calendar.bnak]\n")
    with pytest.raises(UsageError, match=r"bnak is no service; choose from.* Bank, "):
        load_settings(home)


def test_a_firms_edit_that_only_follows_another_is_marked(warehouse, tmp_path):
    edits = (
        "formats: [wires]\nedits:\n"
        "  - {id: W-1, outcome: reject, fields: [amount], fails_if: amount > 5, message: Large.}\n"
        "  - {id: W-2, outcome: reject, falls_with: reference, message: Its pair failed.}\n"
    )
    layout = (EXAMPLES / "formats" / "wires.toml").read_text()
    put(warehouse, {"formats/wires.toml": layout, "expectations/wires.yml": edits})
    path = tmp_path / "wires_20261214.csv"
    path.write_text("Ref,In/Out,Amount,Value Date\nA,In,9,12/14/2026\nA,In,1,12/14/2026\n")

    run(warehouse, path)

    found = values(warehouse, "select rule, is_consequence from marts.fct_findings order by 1")
    assert found == [("W-1", False), ("W-2", True)]


def test_the_manual_gives_each_contract_as_it_is(warehouse):
    page = (EXAMPLES.parents[1] / "docs" / "adding-a-service.md").read_text()
    with warehouse.connect() as connection:
        for part in parts.part_names(connection):
            section = page.partition(f"\n### `{part}`\n")[2].partition("\n#")[0]
            told = {
                name: bool(is_required)
                for cell in re.findall(r"^\| (.*?) \|", section, re.M)
                for is_required, name in re.findall(r"(\*\*)?`(\w+)`", cell)
            }
            stated = connection.execute(parts._CONTRACT, [parts.table_of(part)])
            assert told == {name: is_required for name, _, is_required in stated}, part
