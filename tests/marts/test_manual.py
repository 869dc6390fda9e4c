import re

import pytest

from tests.support.pipeline import rows
from tools import mart_columns_page
from tools.generate import ROOT

QUERIES = dict(
    re.findall(
        r"^## (.+?)$.*?^```sql\n(.+?)^```",
        (ROOT / "docs/queries.md").read_text(encoding="utf-8"),
        re.MULTILINE | re.DOTALL,
    )
)


def test_the_manual_names_every_mart(demo_warehouse):
    query = "select table_name from information_schema.tables where table_schema = 'marts'"
    marts = {row["table_name"] for row in rows(demo_warehouse, query)}
    overview = (ROOT / "docs/marts.md").read_text(encoding="utf-8")

    assert set(re.findall(r"^## (\w+)$", mart_columns_page.render(), re.MULTILINE)) == marts
    listed = set(re.findall(r"^\| `((?:dim|fct)_\w+)`", overview, re.MULTILINE))
    assert listed <= marts
    # A service may name its own on its page.
    pages = (page for page in ROOT.glob("docs/*.md") if page.name != "mart-columns.md")
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert [mart for mart in marts if f"`{mart}`" not in manual] == []


@pytest.mark.parametrize("query", QUERIES.values(), ids=QUERIES)
def test_a_query_of_the_manual_has_an_answer(demo_warehouse, query):
    assert rows(demo_warehouse, query)
