"""A payment's standing, in totals and in words."""

from datetime import date
from decimal import Decimal

import pytest

from clearday.cli.display.payments import print_payments
from clearday.reports import wording
from clearday.reports.morning import Morning
from clearday.reports.payments import Payment, Reason, Total, total_of

DAY = date(2026, 12, 18)


def payment(amount, standing, unpriced_count=0, **others):
    amount = None if amount is None else Decimal(amount)
    return Payment("GSD trades", "9501", DAY, amount, unpriced_count, standing, **others)


@pytest.mark.parametrize(
    ("parts", "total"),
    [
        ([(1, "final"), (2, "final")], (3, "final", False)),
        ([(1, "final"), (-1, "estimated")], (0, "estimated", False)),
        ([(None, "incomplete"), (2, "final")], (2, "incomplete", True)),
        ([(None, "incomplete"), (None, "estimated")], (None, "incomplete", True)),
        ([(1, "estimated", 1)], (1, "estimated", True)),
        ([(1, "final"), (2, None)], (3, None, False)),
    ],
)
def test_a_total_has_the_worst_standing_and_owns_up_to_what_it_lacks(parts, total):
    assert total_of([payment(*part) for part in parts]) == Total(*total)


@pytest.mark.parametrize(
    ("amount", "unknown_count", "said"),
    [
        (5, 0, "$5.00 at stake"),
        (5, 2, "$5.00 at stake, 2 amounts not known"),
        (0, 1, "$0.00 at stake, 1 amount not known"),
        (0, 3, "amount at stake not known"),
    ],
)
def test_three_items_are_never_said_to_have_less_at_stake_than_they_may(
    amount, unknown_count, said
):
    assert wording.at_stake(Decimal(amount), 3, unknown_count) == said


def screen_of(payments, capsys):
    print_payments(Morning(DAY, [], [], [], [DAY], payments, [], None), 80)
    return capsys.readouterr().out


def test_the_more_payments_are_in_doubt_the_fewer_reasons_each_lists(capsys):
    reasons = [Reason("incomplete", "a.dat was refused.", None, 1, "a.dat", None)] * 3
    doubted = payment(None, "incomplete", reasons=reasons, reason_count=3)

    few, many = screen_of([doubted], capsys), screen_of([doubted] * 10, capsys)

    assert (few.count("refused"), "more" in few, "export" in few) == (3, False, False)
    assert (many.count("refused. And 2 more."), "export" in many) == (10, True)


def test_a_narrow_terminal_loses_no_figure_and_no_id(capsys):
    reasons = [
        Reason("incomplete", f"Record {n} of \x1b[2J{'long ' * 20}is bad.", f"id-{n}", 1, "a", n)
        for n in range(12)
    ]
    large = Decimal("-999999999.99")
    unconfirmed = {"unconfirmed_to_pay": -large, "unconfirmed_to_receive": -large}
    payments = [payment(-large, "incomplete", reasons=reasons, reason_count=500, **unconfirmed)]

    screen = screen_of(payments, capsys)

    assert max(map(len, screen.splitlines())) <= 80
    assert screen.count("$999,999,999.99") == 3
    assert ("id-0" in screen, "id-11" in screen, "\x1b" in screen) == (True, False, False)
    assert "And 497 more." in screen
