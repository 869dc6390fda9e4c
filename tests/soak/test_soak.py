"""A few seeds of `make soak`."""

import pytest

from clearday.simulation.truth import Luck
from tests.soak.running import soak

DAYS = 7


@pytest.mark.with_marts
def test_every_figure_is_true_or_says_that_it_may_not_be(warehouse):
    around_good_friday = [Luck(seed) for seed in range(1, 49, 4)]
    outcome = soak(warehouse, around_good_friday, DAYS, rebuild_after=[DAYS])
    assert [str(fault) for fault in outcome.faults] == []
    assert len(outcome.mishaps) > 20
    assert outcome.tally["compared with one possible amount"] > 1000
    assert outcome.tally["items resolved"] > 50
    assert outcome.tally["items removed"] > 0
