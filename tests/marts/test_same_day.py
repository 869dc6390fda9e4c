"""A correction of 900 shares whose file's name sorts before that of its original of 1,000."""

from tests.support.files import make_file
from tests.support.pipeline import rows, run, withdraw

IN_ORDER, OUT_OF_ORDER = "037833100", "594918104"


def test_it_replaces_the_original_whichever_comes_first_until_either_is_withdrawn(empty, tmp_path):
    def send(name, cusip, **terms):
        trade = {"xref": cusip, "cusip": cusip, **terms}
        return make_file(tmp_path / f"{name}_{cusip}_20261216.dat", "nscc-03701", trade)

    def original(cusip):
        return send("trades", cusip, quantity=1000)

    def correction(cusip):
        return send("corrections", cusip, quantity=900, trade_type="C")

    def positions_and_items():
        positions = rows(empty, "select net_quantity from marts.fct_net_positions order by cusip")
        items = rows(empty, "select kind, reference from marts.fct_action_items")
        return [one["net_quantity"] for one in positions], [tuple(one.values()) for one in items]

    unmatched = [("nscc_amendment_unmatched", OUT_OF_ORDER)]
    run(empty, original(IN_ORDER), correction(OUT_OF_ORDER))
    assert positions_and_items() == ([1000, 900], unmatched)

    later = run(empty, correction(IN_ORDER), original(OUT_OF_ORDER))
    assert positions_and_items() == ([900, 900], [])

    withdraw(empty, later, "sent in error")
    run(empty)
    assert positions_and_items() == ([1000, 900], unmatched)
