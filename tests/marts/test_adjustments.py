"""What adjustments do to the figures, and to what is said of them."""

from datetime import date

import pytest

from clearday.reports.story import read_story
from tests.support import pipeline
from tests.support.files import Verbatim, make_file

NEXT, LATER = date(2026, 12, 15), date(2026, 12, 17)


def values(warehouse, query):
    return [tuple(row.values()) for row in pipeline.rows(warehouse, query)]


@pytest.mark.with_marts
def test_no_payment_that_rests_on_an_adjustment_looks_sure(warehouse, tmp_path):
    def funds(layout, total):
        return layout, {"total_funds_obligation": total, "total_funds_obligation_sign": "C"}

    unreadable = Verbatim("#VALUE!")
    paths = [
        make_file(tmp_path / "a.dat", "gsd-1019", funds("21", "5.00")),
        make_file(tmp_path / "b.dat", "gcf-754", funds("21", unreadable)),
        make_file(tmp_path / "c.dat", "gsd-137", ("02", {"amount": unreadable})),
        make_file(tmp_path / "d.dat", "nscc-03701", {"xref": "A"}, {"currency": "EUR"}),
    ]
    gsd, gcf, trade, nscc = pipeline.run(warehouse, *paths)
    payments = "select source, settlement_date, amount, standing from marts.fct_payments order by 1"
    assert values(warehouse, payments) == [
        ("GCF funds", NEXT, None, "incomplete"),
        ("GSD funds AM", NEXT, 5, "final"),
        ("GSD trades", LATER, None, "incomplete"),
        ("NSCC trades", NEXT, -18725, "incomplete"),
    ]

    pipeline.adjust(warehouse, gsd, 2, "set", total_funds_obligation="7")
    pipeline.adjust(warehouse, gcf, 2, "void")
    pipeline.adjust(warehouse, trade, 2, "void")
    pipeline.adjust(warehouse, nscc, 1, "void")
    pipeline.adjust(warehouse, nscc, 2, "accept")
    pipeline.run(warehouse)
    assert values(warehouse, payments) == [
        ("GCF funds", NEXT, None, "incomplete"),
        ("GSD funds AM", NEXT, 7, "estimated"),
        ("GSD trades", LATER, 0, "estimated"),
        ("NSCC trades", NEXT, -18725, "estimated"),
    ]
    reasons = values(warehouse, "select reasons from marts.fct_payments")
    assert all("ann " in reason and "It is wrong." in reason for (reason,) in reasons)
    changes = "select values_before, values_after from marts.fct_adjustments where action = 'set'"
    assert values(warehouse, changes) == [
        ({"total_funds_obligation": "5.00"}, {"total_funds_obligation": "7.00"})
    ]
    counts = "select records_accepted, records_rejected, records_voided from marts.fct_files"
    assert values(warehouse, f"{counts} order by file_id")[1:] == [(0, 0, 1), (0, 0, 1), (1, 0, 1)]
    with warehouse.connect() as connection:
        [told] = read_story(connection, "a").entries
    assert (told.event, told.details, told.record_number) == ("voided", "ann: It is wrong", 1)
    endings = "select event, acted_by from marts.fct_item_events where event <> 'opened'"
    assert set(values(warehouse, endings)) == {("removed", "ann")}
    assert values(warehouse, "select kind from marts.fct_action_items") == []
