import re

import pytest

from tests.support.pipeline import rows
from tools.mart_reference import PAGE, reference

QUERIES = dict(
    re.findall(
        r"^## (.+?)$.*?^```sql\n(.+?)^```",
        PAGE.with_name("queries.md").read_text(encoding="utf-8"),
        re.MULTILINE | re.DOTALL,
    )
)


def test_the_column_reference_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == reference(), "Run `python -m tools.mart_reference`."


def test_the_manual_names_every_mart(demo_warehouse):
    query = "select table_name from information_schema.tables where table_schema = 'marts'"
    marts = {row["table_name"] for row in rows(demo_warehouse, query)}
    overview = PAGE.with_name("marts.md").read_text(encoding="utf-8")

    assert set(re.findall(r"^## (\w+)$", reference(), re.MULTILINE)) == marts
    assert set(re.findall(r"^\| `((?:dim|fct)_\w+)`", overview, re.MULTILINE)) == marts


@pytest.mark.parametrize("query", QUERIES.values(), ids=QUERIES)
def test_a_query_of_the_manual_has_an_answer(demo_warehouse, query):
    assert rows(demo_warehouse, query)
