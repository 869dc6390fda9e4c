"""A simulated week in which much goes wrong."""

from datetime import date

from clearday.demo import backdate_arrivals
from clearday.items import acts
from clearday.settings import load_settings
from clearday.simulation import CURRENT_FORMATS, simulate
from tests.support.files import Verbatim, file_bytes, make_file
from tests.support.items import close, first, work
from tests.support.pipeline import collect, run

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY = (date(2026, 12, day) for day in range(14, 19))
MARKUP_NAME = "nscc_03701_20261218 <b>bold &amp; <img src=x><script>.dat"
MARKUP_FIELD = "<i>a  b"
SHARED_ID = "777777-1217"
CASED_REFERENCE = "It's 5%:a!\\x"
REFUSED = {
    "the day's only one": "gcf_754_20261218.sim.dat",
    "beside a good one": "nscc_03701_20261218_second.dat",
    "today, for Tuesday": "gsd_1017_20261215_again.dat",
}
SETTINGS = """
[feeds.netting]
pattern = "gcf_754_*"
format = "gcf-754"
deadline = "23:59"

[feeds.odd]
pattern = "odd_*"
expected = "never"

[desk]
owners = [{owner = "governments", service = ["GSD", "GCF"]}]
"""


def live_through(warehouse):
    """Besides the refusals: one is mended, Wednesday has no 754, and Friday no loan compare."""
    home = warehouse.home
    files, by_hand = home.root / "simulated", home.folder("by hand")
    simulate(files, days=5, records=900, seed=1, last_day=FRIDAY, formats=CURRENT_FORMATS)
    home.settings_file.write_text(SETTINGS)
    settings = load_settings(home)

    def cut_short(name, path):
        path.write_bytes((files / name).read_bytes()[:-300])

    for gone in (*files.glob("gcf_754_20261216*"), *files.glob("loanet_output_20261218*")):
        gone.unlink()
    only, second, old = REFUSED.values()
    cut_short(only, files / only)
    cut_short("gsd_1017_20261215.sim.dat", by_hand / old)
    (files / second).write_bytes((files / "nscc_03701_20261218.sim.dat").read_bytes()[:1000])
    mended = home.folder("first try") / "gcf_752_20261218.sim.dat"
    cut_short(mended.name, mended)
    collect(warehouse, mended, settings=settings)

    requests = [{"record_content": "04", "control_number": f"20263529{n:06}"} for n in range(10)]
    lines = file_bytes("cbrs-asset", *requests, day=FRIDAY).splitlines(keepends=True)
    (files / "odd_20261218").write_bytes(b"".join(lines[:6] + [b"Z" + x[1:] for x in lines[6:]]))
    make_file(files / MARKUP_NAME, "nscc-03701", {"cusip": Verbatim(MARKUP_FIELD)}, day=FRIDAY)
    make_file(files / "cased_20261217", "nscc-03701", {"xref": CASED_REFERENCE}, day=THURSDAY)
    for name in ("gsd-137", "gcf-752"):
        trade = "07", {"transaction_id": SHARED_ID}
        make_file(files / f"{name}_twin_20261217", name, trade, day=THURSDAY)

    run(warehouse, files, by_hand, settings=settings)
    backdate_arrivals(warehouse)
    close(warehouse, first(warehouse, "kind = 'loan_mismatch'"))
    work(
        warehouse,
        first(warehouse, "kind = 'gsd_fail'"),
        acts.snooze(acts.last_snooze_day(), "Asked"),
    )
