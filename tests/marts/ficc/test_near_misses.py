"""An uncompared trade and the advisory that it probably is, from files to the list."""

from datetime import timedelta

from clearday.reports.item_list import Selection, items_in
from clearday.reports.item_story import read_item
from tests.support.files import DAY, make_file
from tests.support.pipeline import rows, run


def record(kind, number, xref, **terms):
    return kind, {"transaction_id": f"{number:06}-1214", "xref": xref} | terms


def pointers(warehouse):
    query = (
        "select xref, probable_reference from marts.fct_trades where probable_reason is not null"
    )
    return {row["xref"]: row["probable_reference"] for row in rows(warehouse, query)}


def test_the_two_stand_together_until_a_third_is_as_near(empty, tmp_path):
    def trade(kind, number, xref, millions, **terms):
        money = {"quantity": millions * 1_000_000, "amount": millions * 995_000}
        return record(kind, number, xref, **money | terms)

    records = [trade("07", 1, "OURS", 1), trade("22", 2, "THEIRS", 10)]
    records += [trade("07", 3, "BETWEEN", 5, contra_id="9888")]
    run(empty, make_file(tmp_path / "first", "gsd-1017", *records))

    assert pointers(empty) == {"OURS": "THEIRS", "THEIRS": "OURS"}
    with empty.one_look() as connection:
        ours, theirs, other = items_in(connection, Selection(service="GSD"))
        stories = [
            read_item(connection, empty.catalogue, one.action_item_id)
            for one in (ours, theirs, other)
        ]
    assert [one.reference[:6] for one in (ours, theirs, other)] == ["000001", "000002", "000003"]
    assert theirs.what_to_do == (
        "This advisory is probably our uncompared trade OURS (000001-1214). Only the par differs, "
        "with the money that follows: 1000000 in our trade, 10000000 in the advisory. Agree the "
        "terms with the contra, and correct one side."
    )
    assert "the contra's advisory THEIRS (000002-1214)" in ours.what_to_do
    assert [story.partner for story in stories] == [theirs, ours, None]
    assert stories[0].sides == stories[1].sides
    differing = {term.name: term.ours for term in stories[0].sides.terms if term.differs}
    assert differing == {"quantity": 1_000_000, "amount": 995_000}

    rival = trade("22", 4, "RIVAL", 2)
    run(empty, make_file(tmp_path / "second", "gsd-1017", rival, day=DAY + timedelta(days=1)))
    assert pointers(empty) == {}
