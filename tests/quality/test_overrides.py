import pytest

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.layouts import get_format
from clearday.quality.edits.coverage import not_checked
from clearday.quality.edits.declarations import subjects
from clearday.quality.edits.overrides import require_known_rules
from clearday.quality.lists.outside_data import OutsideData
from clearday.settings import Settings
from tests.support.files import DAY, Verbatim, make_file
from tests.support.pipeline import rows, stage

REASON = "Agreed with the desk: 100% 'temporary', :until $June"


def overriding(*rules):
    feeds = {name: {"pattern": f"{name}*"} for name in ("lax", "quiet", "strict")}
    keys = ("rule", "outcome", "feed")
    stated = [dict(zip(keys, rule, strict=False), reason=REASON) for rule in rules]
    return Settings(feeds=feeds, rules=stated)


def verdicts(files):
    return [[(f.rule, f.outcome, f.override_reason) for f in findings] for findings in files]


def test_an_override_holds_for_its_feed_only(findings, tmp_path):
    names = "lax", "quiet", "strict"
    paths = [make_file(tmp_path / name, "nscc-03701", {"currency": "CAD"}) for name in names]
    settings = overriding(("NSCC-038", "warn", "lax"), ("nscc-038", "off", "quiet"))
    assert verdicts(findings(*paths, settings=settings)) == [
        [("NSCC-038", "warn", REASON)],
        [],
        [("NSCC-038", "reject", None)],
    ]


def test_a_feeds_override_wins_over_one_for_all_feeds(findings, tmp_path):
    trailer = {"participant_id": "00000502"}
    paths = [
        make_file(tmp_path / name, "loanet-input", {"participant_id": "00000503"}, trailer=trailer)
        for name in ("lax", "other")
    ]
    settings = overriding(("LNIN-005", "warn", "lax"), ("LNIN-005", "off"))
    contract_and_trailer = [("LNIN-005", "warn", REASON)] * 2
    assert verdicts(findings(*paths, settings=settings)) == [contract_and_trailer, []]


def test_a_relaxed_edit_no_longer_stands_in_for_later_ones(findings, tmp_path):
    path = make_file(tmp_path / "a", "loanet-input", {"cusip": "03783310"})
    assert verdicts(findings(path)) == [[("LNIN-016", "reject", None)]]
    relaxed = findings(path, settings=overriding(("LNIN-016", "off")))
    assert verdicts(relaxed) == [[("LNIN-017", "warn", None)]]


def test_a_relaxed_edit_leaves_an_undecodable_value_null(warehouse, tmp_path):
    path = make_file(tmp_path / "a", "nscc-03701", {"quantity": Verbatim("00000O100")})
    stage(warehouse, path, settings=overriding(("NSCC-012", "warn")), fallback_date=DAY)
    staged = rows(warehouse, "select quantity, is_rejected from staging.nscc_03701__detail")
    assert staged == [{"quantity": None, "is_rejected": False}]


def test_a_silenced_edit_is_listed_as_not_checked():
    settings = overriding(("NSCC-038", "off", "quiet"))
    assert ("NSCC-038", f"silenced: {REASON}") in not_checked(
        subjects(), get_format("nscc-03701").latest, "quiet", settings, OutsideData()
    )
    assert "NSCC-038" not in dict(
        not_checked(subjects(), get_format("nscc-03701").latest, "lax", settings, OutsideData())
    )


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        ("NSCC038", "unknown rule 'NSCC038'. Did you mean NSCC-038?"),
        ("MRO-010", "cannot be relaxed"),
        ("CBRS-141", "cannot be relaxed"),
    ],
)
def test_an_override_that_would_do_nothing_is_a_wrong_setting(rule, problem):
    with pytest.raises(UsageError, match=problem):
        require_known_rules(Home.from_environment(), overriding((rule, "warn")))
