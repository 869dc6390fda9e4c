"""The marts that every page selects from."""

import re

from clearday.core.resources import DBT_PROJECT
from clearday.pipeline.morning_view import view_now
from clearday.quality.edits.rulebook import Rulebook
from clearday.reports.story import _IN_OTHER_CASE
from tests.support.pipeline import rows


def test_every_kind_of_item_has_a_title_of_its_own(demo_warehouse):
    titles = {
        row["kind"]: row["title"] for row in rows(demo_warehouse, "table marts.dim_item_kinds")
    }
    shown = rows(demo_warehouse, "select distinct kind, title from marts.fct_action_items")
    models = "".join(path.read_text() for path in DBT_PROJECT.rglob("action_items__*.sql"))

    assert len(shown) > 10
    assert {(row["kind"], row["title"]) for row in shown} <= titles.items()
    assert set(re.findall(r"'(\w+)' as kind", models)) <= titles.keys()
    assert len(set(titles.values())) == len(titles)


def test_the_edits_that_only_follow_another_are_marked(demo_warehouse):
    [view] = rows(demo_warehouse, "select pg_get_viewdef('marts.fct_findings') as query")

    assert set(re.findall(r"'([A-Z]+-\d+)'", view["query"])) == {
        edit.id for edit in Rulebook.built_in().edits if edit.falls_with
    }


def test_a_reference_is_looked_up_by_index(demo_warehouse):
    exact = (
        "select * from marts.fct_references where reference = %(typed)s "
        "and record_kind <> 'trade_event'"
    )
    with demo_warehouse.connect() as connection:
        connection.execute("set enable_seqscan = off")
        for query in (_IN_OTHER_CASE, exact):
            plan = "\n".join(
                line for (line,) in connection.execute(f"explain {query}", {"typed": "x"})
            )
            assert len(re.findall(r"Index Cond: .*'[xX]'", plan)) >= 8, plan
            assert not re.search(r"Seq Scan on (fct|int)_", plan), plan


def test_the_largest_reference_of_a_kind_is_not_put_in_words(demo_warehouse):
    with demo_warehouse.one_look() as look:
        kinds = view_now(look).day.actions.kinds
    items = rows(demo_warehouse, "select kind, reference from marts.fct_action_items")

    assert any(kind.largest_reference != kind.largest_subject for kind in kinds)
    assert {(kind.kind, kind.largest_reference) for kind in kinds} <= {
        (item["kind"], item["reference"]) for item in items
    }
