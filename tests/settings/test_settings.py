import re
from datetime import date, time
from decimal import Decimal
from pathlib import Path

import pytest

from clearday.core.errors import UsageError
from clearday.settings import Settings, load_settings


def load(home, text, encoding="utf-8"):
    home.settings_file.write_bytes(text.encode(encoding))
    return load_settings(home)


def test_no_file_means_the_defaults(home):
    assert load_settings(home) == Settings()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("19:30:00", time(19, 30)),
        ('"7:30"', time(7, 30)),
        ('"0730"', time(7, 30)),
        ("730", time(7, 30)),
        ("7", time(7)),
        ('" 7:30 PM ET"', time(19, 30)),
        ('"7 p.m."', time(19)),
        ('"12am"', time(0)),
        ('"12:15 pm"', time(12, 15)),
        ('"noon"', time(12)),
    ],
)
def test_times_are_taken_as_typed(home, typed, meant):
    assert load(home, f"[feeds.a]\ndeadline = {typed}").feeds["a"].deadline == meant


def test_amounts_dates_words_and_lists_are_taken_as_typed(home):
    settings = load(
        home,
        """
        code_page = "CP500"
        gcf_long_side = " Repo"
        feeds.a = {format = "GSD-137", expected = "Trading days"}
        tolerances.repo_interest = 0.1
        calendar.add_trading_days = [2026-12-25, "12/26/2026", 20261227]
        calendar.remove_trading_days = 2026-12-24
        alerts = {action_amount = "$1,250,000.50", rejects_percent = "2.5 %"}
        """,
    )
    assert settings.reading("a").code_page == "cp500"
    assert settings.gcf_long_side == "REPO"
    assert (settings.feeds["a"].format, settings.feeds["a"].expected) == ("gsd-137", "trading_days")
    assert settings.tolerances.repo_interest == Decimal("0.1")
    assert settings.calendar.add_trading_days == [date(2026, 12, day) for day in (25, 26, 27)]
    assert settings.calendar.remove_trading_days == [date(2026, 12, 24)]
    assert settings.alerts.action_amount == Decimal("1250000.50")
    assert settings.alerts.rejects_percent == Decimal("2.5")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_the_file_reads_the_same_however_an_editor_saved_it(home, encoding, line_end):
    settings = load(home, f'[feeds.a]{line_end}source = "é"{line_end}', encoding)
    assert settings.feeds["a"].source == "é"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[feeds.a]\ndedline = 7", "feeds.a.dedline: unknown key (did you mean deadline?)"),
        ("[calendar.FICC]", "FICC is no service; choose from"),
        ("calendar.add_trading_day = 2026-12-25", "did you mean add_trading_days"),
        ("[alerts]\ncode_page = 'cp500'", "belongs to another section"),
        ("[feeds.a]\ndeadline = 07:30", "line 2, column 13). Put text, times"),
        ("[feeds.a]\nsource = \u201cin\u201d", "curly quotes"),
        ("[feeds.a]\ndeadline = '13 pm'", "feeds.a.deadline: '13 pm' is not a New York time"),
        ("[feeds.a]\ndeadline = '07:00Z'", "is not a New York time"),
        ("[feeds.a]\ndeadline = 7.5", "is not a New York time"),
        ("[[feeds]]\nsource = 'in'", "feeds: should be a named section"),
        ("[feeds.a]\nsource = 'sftp://me:hush@host/in'", "put the server in the connection"),
        ("[feeds.a]\nsource = 's3://bucket'", "needs a connection"),
        ("[feeds.a]\npattern = 'in/*'", "its folder belongs in source"),
        ("[alerts]\nheartbeat = 'https://host/hush'", "name of an Airflow connection"),
        ("[alerts]\naction_amount = '1.000,50'", "is not an amount"),
        ("[alerts.routes.a]\nconnection = 'b'\nto = 'c'", "'c' is not an e-mail address"),
        ("[[rules]]\nrule = 'X'\noutcome = 'off'\nreason = 'Y'\nfeed = 'z'", "unknown feed 'z'"),
    ],
)
def test_a_mistake_is_located_and_no_secret_is_repeated(home, text, said):
    with pytest.raises(UsageError) as raised:
        load(home, text)
    assert said in str(raised.value)
    assert "hush" not in str(raised.value)


def test_the_manual_names_every_key():
    manual = (Path(__file__).parents[2] / "docs" / "configuration.md").read_text()
    schema = Settings.model_json_schema()
    keys = {key for part in [schema, *schema["$defs"].values()] for key in part["properties"]}
    assert {key for key in keys if not re.search(rf"[`\[]{key}[`\].]", manual)} == set()
