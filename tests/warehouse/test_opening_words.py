"""dbt puts ephemeral models where it would if sqlparse had read the whole query."""

import pytest
import sqlparse

from clearday.warehouse.dbt.opening_words import reading_only_opening_words


@pytest.mark.parametrize(
    ("query", "keywords"),
    [
        (
            "-- with this\n/* and with\nanother */ WITH\nrecursive a as (x)",
            ["WITH", "RECURSIVE"],
        ),
        ("with without as (select 1) table without", ["WITH"]),
        ("\nselect * from unnest(x) with ordinality; -- the end", []),
    ],
)
def test_only_the_opening_words_are_keywords_and_no_text_is_lost(query, keywords):
    with reading_only_opening_words():
        [parsed] = sqlparse.parse(query)

    assert [token.normalized for token in parsed.tokens if token.is_keyword] == keywords
    assert str(parsed) == query
    assert sqlparse.parse("select 1")[0].get_type() == "SELECT"  # as before, afterwards
