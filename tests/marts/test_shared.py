"""The marts that every page selects from."""

import re

import pytest

from clearday.core.resources import DBT_PROJECT
from clearday.pipeline.morning_view import view_now
from clearday.reports import story
from tests.support.pipeline import rows


def test_every_kind_of_item_has_a_title_of_its_own(demo_warehouse):
    titles = {
        row["kind"]: row["title"] for row in rows(demo_warehouse, "table marts.dim_item_kinds")
    }
    shown = rows(demo_warehouse, "select distinct kind, title from marts.fct_action_items")
    models = "".join(path.read_text() for path in DBT_PROJECT.rglob("*/parts/**/*items.sql"))

    assert len(shown) > 10
    assert {(row["kind"], row["title"]) for row in shown} <= titles.items()
    assert set(re.findall(r"'(\w+)' as kind", models)) <= titles.keys()
    assert len(set(titles.values())) == len(titles)


def test_every_part_is_listed_by_its_service():
    """One that is not would be shown nowhere, and nothing would fail."""
    contracts = (DBT_PROJECT / "macros/shared/contracts.sql").read_text()
    parts = re.findall(r"'(\w+)': \{", contracts)
    macros = "".join(path.read_text() for path in DBT_PROJECT.glob("macros/*/*.sql"))
    listed = {
        f"{service}__{part}"
        for service, body in re.findall(r"macro (\w+)__parts\(\)(.*?)endmacro", macros, re.S)
        for part in re.findall(r"'(\w+)'", body)
    }
    models = (path.stem for path in DBT_PROJECT.glob("models/*/parts/**/*.sql"))

    assert {name for name in models if name.partition("__")[2] in parts} == listed


@pytest.mark.parametrize(
    "query",
    [
        "select * from marts.fct_references where reference = %(typed)s "
        "and record_kind <> 'trade_event'",
        story._IN_OTHER_CASE,
        story._FOUND,
        story._LED_TO,
        "select * from intermediate.item_sides where action_item_id = %(typed)s",
    ],
    ids=["reference", "other case", "story", "leads", "sides"],
)
def test_a_lookup_reads_no_large_table_whole(demo_warehouse, query):
    def scans(plan):
        yield from [plan] * (plan["Node Type"] in ("Seq Scan", "Index Scan", "Index Only Scan"))
        for child in plan.get("Plans", ()):
            yield from scans(child)

    with demo_warehouse.connect() as connection:
        connection.execute("set enable_seqscan = off")
        values = {"typed": "x", "references": ["x", "X"]}
        [([explained],)] = connection.execute(f"explain (analyze, format json) {query}", values)

    run = [scan for scan in scans(explained["Plan"]) if scan["Actual Loops"]]
    whole = {scan["Relation Name"] for scan in run if "Index Cond" not in scan}
    assert run
    large = {name for name in whole if re.match("fct_|int_|firm_|item", name)}
    assert large <= {"int_trade_near_misses"}


def test_the_largest_reference_of_a_kind_is_not_put_in_words(demo_warehouse):
    with demo_warehouse.one_look() as look:
        kinds = view_now(look).day.actions.kinds
    items = rows(demo_warehouse, "select kind, reference from marts.fct_action_items")

    assert any(kind.largest_reference != kind.largest_subject for kind in kinds)
    assert {(kind.kind, kind.largest_reference) for kind in kinds} <= {
        (item["kind"], item["reference"]) for item in items
    }
