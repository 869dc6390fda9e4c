from datetime import date, timedelta
from random import Random

from clearday.settings import Calendars, Settings
from clearday.settings.business_days import Calendar
from tests.support.files import make_file


def test_a_day_count_follows_the_corrected_calendar_before_any_build(findings, tmp_path):
    changes = Calendars(
        add_settlement_days=[date(2026, 11, 11), date(2026, 11, 14)],
        NSCC={"remove_settlement_days": [date(2026, 11, 18)]},
        GSD={"remove_settlement_days": [date(2026, 11, 19)]},
    )
    chance, calendar, trades, wrong = Random(1), Calendar(changes, "NSCC"), [], []
    for number in range(1, 301):
        traded, count = date(2026, 11, 1) + timedelta(chance.randrange(30)), chance.randint(1, 45)
        slip = chance.choice([-1, 0, 0, 1, 2])
        settled = calendar.settlement_day(traded, count) + timedelta(slip)
        dates = {"trade_date": traded, "settlement_date": settled}
        trades.append(dates | {"settlement_type": f"{count:03}"})
        wrong += [number] * bool(slip)
    ends_of_time = {"trade_date": date.min, "settlement_date": date.max, "settlement_type": "ND"}
    path = make_file(tmp_path / "a", "nscc-03701", *trades, ends_of_time)

    [found] = findings(path, settings=Settings(calendar=changes))

    assert [f.record for f in found if f.rule == "NSCC-049"] == [*wrong, 301]
