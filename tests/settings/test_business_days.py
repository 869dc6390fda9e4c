from datetime import date

import pytest

from clearday.settings import Calendars
from clearday.settings.business_days import Calendar


@pytest.mark.parametrize(
    ("day", "trades", "settles"),
    [
        *((day, False, True) for day in ("2025-01-09", "2018-12-05", "2007-01-02")),  # funerals
        *((day, False, True) for day in ("2012-10-29", "2012-10-30")),  # a storm
        ("2026-04-03", False, False),  # Good Friday
        ("2026-07-03", False, False),  # the Friday before a Saturday's holiday
        ("2026-10-12", True, False),  # Columbus Day
        ("2021-12-31", True, True),
    ],
)
def test_only_a_scheduled_closing_stops_settlement(day, trades, settles):
    day = date.fromisoformat(day)

    assert (Calendar().is_trading_day(day), Calendar().is_settlement_day(day)) == (trades, settles)


def test_a_services_own_changes_outrank_the_common_ones():
    day = date(2026, 12, 24)
    changes = Calendars(remove_settlement_days=day, gsd={"add_settlement_days": day})

    settling = [
        one for one in (None, "GSD", "GCF") if Calendar(changes, one).is_settlement_day(day)
    ]

    assert settling == ["GSD"]
