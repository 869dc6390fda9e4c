"""A correction of 900 shares whose file's name sorts before that of its original of 1,000."""

import pytest

from tests.support.files import make_file
from tests.support.pipeline import rows, run, withdraw

pytestmark = pytest.mark.with_marts


@pytest.fixture
def original(tmp_path):
    trade = {"xref": "N1", "quantity": 1000}
    return make_file(tmp_path / "trades_20261216.dat", "nscc-03701", trade)


@pytest.fixture
def correction(tmp_path):
    trade = {"xref": "N1", "quantity": 900, "trade_type": "C"}
    return make_file(tmp_path / "corrections_20261216.dat", "nscc-03701", trade)


def position_and_items(warehouse):
    [position] = rows(warehouse, "select net_quantity from marts.fct_net_positions")
    items = rows(warehouse, "select kind from marts.fct_action_items")
    return position["net_quantity"], [item["kind"] for item in items]


def test_the_correction_replaces_its_original_until_it_is_withdrawn(
    warehouse, original, correction
):
    run(warehouse, original)
    file_ids = run(warehouse, correction)
    assert position_and_items(warehouse) == (900, [])

    withdraw(warehouse, file_ids, "sent in error")
    run(warehouse)
    assert position_and_items(warehouse) == (1000, [])


def test_the_correction_is_an_item_while_its_original_is_not_loaded(
    warehouse, original, correction
):
    run(warehouse, correction)
    assert position_and_items(warehouse) == (900, ["nscc_amendment_unmatched"])

    file_ids = run(warehouse, original)
    assert position_and_items(warehouse) == (900, [])

    withdraw(warehouse, file_ids, "sent in error")
    run(warehouse)
    assert position_and_items(warehouse) == (900, ["nscc_amendment_unmatched"])
