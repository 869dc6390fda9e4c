"""The soak's own parts: a guard that cannot fail guards nothing."""

from collections import Counter
from decimal import Decimal
from types import SimpleNamespace

import pytest

from clearday.simulation.truth import Knowledge, Luck, PaymentKey, live, season_of
from tests.soak.checks import Scene, nothing_mended_is_incomplete, payments_are_true_or_marked
from tests.soak.running import runs_of
from tests.soak.shrinking import shortest

DAYS = 8


def lived(seed, only=None):
    luck = Luck(seed, only)
    return live(season_of(seed, DAYS), luck)[0], luck.fallen


def first_with(name, format_name):
    """A firm that only that mishap befalls, and the file."""
    for seed in range(1000):
        for mishap in lived(seed)[1]:
            if mishap.name == name and mishap.place.startswith(f"{format_name}/"):
                firm, _ = lived(seed, [mishap])
                return firm, next(f for f in firm.history.files if str(f) == mishap.place)
    raise AssertionError(f"{name} never falls")


def complaints(change):
    """Of marts that show the truth at the end, but for a change to one payment of trades."""
    firm, _ = lived(1)
    run = runs_of(season_of(1, DAYS))[-1]
    known = Knowledge(firm, *run)
    shown = [
        {"source": key.source, "settlement_date": key.day, "amount": payment.truth}
        | {"standing": "incomplete" if payment.truth is None else "estimated", "reasons": "Why."}
        for key, payment in known.payments().items()
    ]
    shown[0:1] = change(shown[0])
    marts = SimpleNamespace(of=lambda firm, name: shown)
    scene = Scene(firm, known, marts, {}, run.today, True, Counter())
    checks = payments_are_true_or_marked, nothing_mended_is_incomplete
    return [text for check in checks for _, text in check(scene)]


def test_the_truth_passes():
    assert complaints(lambda row: [row]) == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda row: [row | {"amount": row["amount"] + Decimal("0.01")}], "the truth is"),
        (lambda row: [row | {"amount": None}], "is None"),
        (lambda row: [], "has no row"),
        (lambda row: [row, row], "two rows"),
        (lambda row: [row | {"standing": "final"}], "is final"),
        (lambda row: [row | {"standing": "incomplete"}], "still incomplete"),
    ],
)
def test_anything_else_fails(change, words):
    [complaint] = complaints(change)
    assert words in complaint


def test_missing_funds_are_owed_a_row_once_a_later_file_shows_the_gap():
    firm, file = first_with("missing", "gsd-1019")
    key = PaymentKey("GSD funds AM", file.next_day)
    runs = [run for run in runs_of(season_of(firm.seed, DAYS)) if run.today >= file.day]
    payments = [Knowledge(firm, *run).payments()[key] for run in runs]
    that_night, *_, before_it_comes, mended = payments
    assert (that_night.must_show, that_night.possible) == (False, {0, mended.truth})
    assert (before_it_comes.must_show, before_it_comes.possible) == (True, {mended.truth})
    assert [payment.is_stated for payment in (before_it_comes, mended)] == [False, True]


def test_leaving_mishaps_out_moves_no_other_and_no_trade_of_ficc():
    firm, fallen = lived(2)
    fewer_firm, fewer = lived(2, fallen[::2])

    def trades(firm):
        deals = (deal for deal in firm.history.deals if deal.source != "NSCC trades")
        return [[version.cash for version in deal.versions] for deal in deals]

    assert fewer == fallen[::2] != fallen
    assert trades(fewer_firm) == trades(firm)


@pytest.mark.parametrize("needed", [[], [0], [19], [3, 4, 17]])
def test_shrinking_keeps_just_what_is_needed(needed):
    assert shortest(range(20), lambda some: set(needed) <= set(some)) == needed
