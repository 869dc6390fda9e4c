"""Each business rule's dbt unit test. They need the marts' columns, but no file."""

import pytest

from clearday.warehouse.dbt import invoke_dbt


@pytest.mark.rules
@pytest.mark.with_marts
def test_every_unit_test_passes(warehouse):
    assert invoke_dbt(warehouse, "test", "--select", "test_type:unit")
