"""The pairing function by itself, against a ranking of every possible pair."""

import random

import pytest

from tests.support.plain_rules import LOAN_TERMS, greedy_pairs


@pytest.fixture(scope="module")
def pair(demo_warehouse):
    """Pairs groups of (ours, theirs) in one call, and gives each group's pairs."""

    def call(groups):
        records = [
            (number, side is ours, index, record)
            for number, (ours, theirs) in enumerate(groups)
            for side in (ours, theirs)
            for index, record in enumerate(side)
        ]
        arguments = [
            list(range(len(records))),
            [number for number, *_ in records],
            [is_ours for _, is_ours, *_ in records],
            [record["quantity"] for *_, record in records],
            ["|".join(str(record.get(term, "")) for term in LOAN_TERMS) for *_, record in records],
        ]
        pairs = [{} for _ in groups]
        query = "select * from intermediate.pair_loans(%s, %s, %s, %s, %s)"
        for our_id, their_id in connection.execute(query, arguments):
            number, _, index, _ = records[our_id]
            assert records[their_id][:2] == (number, False)
            pairs[number][index] = records[their_id][2]
        return pairs

    with demo_warehouse.connect() as connection:
        yield call


def random_group(rng):
    """Few values make many ties; many values leave pairs that agree on nothing."""
    choices = {term: rng.choice([1, 1, 2, 3, 1000]) for term in LOAN_TERMS}
    if rng.random() < 0.1:
        choices = dict.fromkeys(LOAN_TERMS, rng.choice([2, 20, 1000]))
    return [
        [{term: rng.randrange(n) for term, n in choices.items()} for _ in range(rng.randint(0, 15))]
        for _side in range(2)
    ]


def test_pairs_are_those_of_the_greedy_ranking(pair):
    rng = random.Random(7)
    groups = [random_group(rng) for _ in range(400)]

    assert pair(groups) == [greedy_pairs(*group) for group in groups]


@pytest.mark.parametrize(
    ("our_quantity", "their_quantity", "partner"),
    [
        pytest.param(lambda n: 5, lambda n: 6, lambda n: n, id="all tied"),
        pytest.param(lambda n: 2 * n + 1, lambda n: 2 * n, lambda n: n, id="one long chain"),
        pytest.param(lambda n: n, lambda n: 10_000 + n, lambda n: 4_999 - n, id="nested"),
    ],
)
def test_a_huge_group_is_paired_by_the_same_rule(pair, our_quantity, their_quantity, partner):
    ours = [{"quantity": our_quantity(n)} for n in range(5_000)]
    theirs = [{"quantity": their_quantity(n)} for n in range(5_000)]

    assert pair([(ours, theirs)]) == [{n: partner(n) for n in range(5_000)}]


@pytest.mark.parametrize(("ours", "theirs", "varying"), [(300, 6, 10), (4, 300, 10), (90, 90, 7)])
def test_so_are_lopsided_groups_and_those_too_large_to_compare(pair, ours, theirs, varying):
    rng = random.Random(ours)
    choices = {term: 3 if place < varying else 1 for place, term in enumerate(LOAN_TERMS)}
    group = [
        [{term: rng.randrange(n) for term, n in choices.items()} for _ in range(size)]
        for size in (ours, theirs)
    ]

    assert pair([group]) == [greedy_pairs(*group)]
