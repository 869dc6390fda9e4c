import pytest
from dbt.compilation import InjectedCTE, inject_ctes_into_sql

from clearday.warehouse.ephemerals import prepend

DEFINITIONS = [" a as (\nselect 1\n)", " b as (\nselect 2\n)"]


@pytest.mark.parametrize(
    "query",
    [
        "select * from a",
        "\n\n  SELECT * from (with c as (table a) table c) as c",
        "with c as (table a) table c",
        "-- with a remark\n/* select\n*/\nWITH\n\nc as (table a) table c",
        "with\n recursive c as (table a) table c",
        "with recursive_c as (table a) table recursive_c",
    ],
)
def test_the_query_is_the_one_that_dbt_would_make(query):
    ctes = [InjectedCTE(str(number), sql) for number, sql in enumerate(DEFINITIONS)]
    assert prepend(query, DEFINITIONS).split() == inject_ctes_into_sql(query, ctes).split()


@pytest.mark.parametrize("query", ["(select 1)", "table a", "/* /* */ with */ select 1", "without"])
def test_any_other_opening_is_left_to_dbt(query):
    assert prepend(query, DEFINITIONS) is None
