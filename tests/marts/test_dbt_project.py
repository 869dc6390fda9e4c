"""The dbt project, on the sample days."""

import json
from decimal import Decimal

import pytest

from clearday.warehouse.dbt import invoke_dbt
from tests.support.pipeline import rows, run
from tests.support.samples import DAYS


@pytest.fixture(scope="module")
def built(new_warehouse):
    with new_warehouse() as warehouse:
        run(warehouse, DAYS / "first")
        run(warehouse, DAYS / "late")
        yield warehouse


def test_every_data_test_passes(built):
    tests = invoke_dbt(built, "test", "--select", "test_type:data")

    assert {"test"} <= {node.resource_type for node in tests}


def test_every_mart_and_column_is_described_in_postgresql(built):
    columns = rows(
        built,
        """
        select relname, attname, obj_description(oid), col_description(oid, attnum)
        from pg_class inner join pg_attribute on attrelid = oid
        where relnamespace = 'marts'::regnamespace and relkind in ('r', 'v') and attnum > 0
        """,
    )

    assert columns
    assert [column for column in columns if not all(column.values())] == []


@pytest.mark.parametrize("path", sorted(DAYS.glob("expected/*.jsonl")), ids=lambda path: path.stem)
def test_the_sample_days_give_their_known_answers(built, path):
    query, *expected = map(json.loads, path.read_text().splitlines())

    found = [list(row.values()) for row in rows(built, query)]

    assert sorted(map(comparable, found)) == sorted(map(comparable, expected))


def comparable(row):
    """As text, with numbers in one form however the file or the database writes them."""
    texts = [str(value) for value in row]
    is_number = [text.removeprefix("-").replace(".", "", 1).isdigit() for text in texts]
    return [
        str(Decimal(text).normalize()) if number else text
        for text, number in zip(texts, is_number, strict=True)
    ]
