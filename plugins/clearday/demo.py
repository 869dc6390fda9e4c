"""Sets up a home as if a firm had been receiving its files there for two weeks."""

from datetime import date, datetime
from pathlib import Path

from clearday.core.home import Home, write_atomically
from clearday.items.review import review_missing_files
from clearday.ledger import receipts
from clearday.pipeline import morning_view
from clearday.settings.business_days import NEW_YORK, Calendar
from clearday.simulation import CURRENT_FORMATS, simulate
from clearday.warehouse import Warehouse, reference_data

_DEADLINES = {
    "loanet-input": "17:30",
    "gsd-1018": "17:00",
    "gsd-1017": "18:00",
    "gsd-1019": "21:30",
    "gcf-752": "18:15",
    "nscc-03701": "18:30",
    "nscc-utc": "20:30",
    "nscc-cts": "22:15",
    "cbrs-asset": "19:00",
    "cbrs-output": "22:30",
    "gcf-754": "21:00",
    "loanet-output": "22:00",
    "book-trades": "22:30",
}
_FEED = '[feeds.{name}]\npattern = "{prefix}_*"\nformat = "{name}"\ndeadline = "{deadline}"\n'
_DESK = """[desk]
approval_amount = 10_000_000
owners = [
  {owner = "governments", service = ["GSD", "GCF"]},
  {owner = "stock-loan", service = "Loanet"},
  {owner = "transfers", service = "CBRS"},
]
"""


def prepare_demo(home: Home) -> Path:
    """Gives the folder of files. They are made once: a later fortnight would contradict them."""
    files = home.root / "simulated"
    if not files.exists():
        unfinished = home.folder("simulating")
        simulate(
            unfinished, days=10, records=2000, seed=1, last_day=_last_day(), formats=CURRENT_FORMATS
        )
        feeds = (
            _FEED.format(name=name, prefix=name.replace("-", "_"), deadline=deadline)
            for name, deadline in _DEADLINES.items()
            if name in CURRENT_FORMATS
        )
        write_atomically(home.settings_file, "\n".join([*feeds, _DESK]).encode())
        unfinished.rename(files)
    return files


def _last_day() -> date:
    """In the evening today's deadlines are passing, so its files must be there too."""
    now, calendar = datetime.now(NEW_YORK), Calendar()
    if now.hour >= 17 and calendar.is_settlement_day(now.date()):
        return now.date()
    return calendar.settlement_day(now.date(), -1)


def backdate_arrivals(warehouse: Warehouse) -> None:
    """Each simulated file counts as having come when the simulation says that it was written."""
    with warehouse.lock("build") as connection, connection.transaction():
        receipts.backdate(connection, str(warehouse.home.root / "simulated"))
        reference_data.expect_feeds_from_their_first_files(connection)
        review_missing_files(connection)
    morning_view.remember(warehouse)
