import json

from clearday.cli.display.story import print_story
from clearday.reports.story import read_story
from tests.support.pipeline import rows


def story_of(warehouse, reference):
    with warehouse.one_look() as connection:
        return read_story(connection, reference)


def test_a_trade_is_found_by_a_reference_that_it_no_longer_has(demo, clearday):
    [former, *_] = rows(
        demo,
        "select trade_id, events.xref, event_count from marts.fct_trade_events as events "
        "inner join marts.fct_trades as trades using (trade_id) where events.xref <> trades.xref",
    )
    story = json.loads(clearday("trade", f" {former['xref'].lower()} ", "--json").stdout)
    [trade] = (one for one in story["trades"] if one["trade_id"] == former["trade_id"])
    numbers = [event["event_number"] for event in trade["events"]]
    assert numbers == list(range(1, former["event_count"] + 1))


def test_each_event_names_its_record_and_what_it_changed(demo, clearday):
    [changed, *_] = rows(
        demo,
        "select * from marts.fct_trade_events "
        "where event_number > 1 and 'amount' = any(changed_fields)",
    )
    shown = clearday("trade", changed["transaction_id"]).stdout
    events = rows(
        demo, "select * from marts.fct_trade_events where trade_id = %s", changed["trade_id"]
    )
    assert all(f"{one['file_name']}, record {one['record_number']}\n" in shown for one in events)
    assert f"-> ${changed['amount']:,.2f}" in shown


def test_a_correspondent_trade_is_shown_with_its_reversal(demo, capsys):
    [trade, *_] = rows(demo, "select * from marts.fct_correspondent_trades where status='reversed'")
    print_story(story_of(demo, trade["xref"]))
    shown = capsys.readouterr().out
    assert shown.index(", reversed ") < shown.index(" reversal ")


def test_a_submission_that_never_became_a_trade_has_its_reject_and_what_to_do(demo, capsys):
    [reject, *_] = rows(
        demo,
        "select * from marts.fct_trade_rejects where record_type = '09' and not is_resubmitted",
    )
    print_story(story_of(demo, reject["xref"]))
    shown = capsys.readouterr().out
    assert f"at fault: {reject['error_fields'][0].replace('_', ' ')}" in shown
    assert "Needs action" in shown


def test_an_unknown_reference_is_a_wrong_call(demo, clearday):
    assert "has the id or reference %'x" in clearday("trade", "%'x", exit_code=2).stderr
