"""The lives of trades in FICC's comparison, which GSD and GCF share."""

from abc import abstractmethod
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from itertools import count
from random import Random

from clearday.layouts import get_format
from clearday.simulation.desk import NEXT_DAY, Desk, Stories, Story, Terms, mro_record, wait
from clearday.simulation.market import Market, clock_time, favourite, repo_interest
from clearday.writing.encoding import Record

_MISTYPED = (
    ("cusip", "91282C000"),
    ("settlement_date", "02/30/2020"),
    ("contra_id", "0000"),
    ("trade_date", "00/00/0000"),
    ("transaction_type", "RPEO"),
)


class ComparisonDesk(Desk):
    xref_prefix: str
    first_serial = 1

    def __init__(self, market: Market, random: Random) -> None:
        super().__init__(market, random)
        self.layouts = get_format(self.formats[0]).details
        self.stories = Stories(random, self.story_weights())
        self._serials = count(self.first_serial)
        self.witness: Callable[[Terms], None] = lambda trade: None
        """Is told of each trade that is agreed, changed or undone, just after its record."""

    @abstractmethod
    def new_terms(self, lead: int) -> Terms:
        """The money side of a trade that first settles `lead` days later than usual."""

    @abstractmethod
    def repriced(self, trade: Terms) -> Terms:
        """The terms that change when the two sides agree on a slightly different price."""

    def story_weights(self) -> dict[Callable[[], Story], int]:
        return {
            self._compared_at_once: 780,
            self._compared_late: 30,
            self._compared_with_changes: 30,
            self._renamed: 15,
            self._replaced: 20,
            self._cancelled: 15,
            self._cancel_asked_by_contra: 6,
            self._rejected_and_resubmitted: 20,
            self._rejected: 2,
            self._cancel_rejected: 2,
            self._advisory_matched: 40,
            self._advisory_expired: 15,
            self._never_compared: 8,
        }

    def new_trade(self, lead: int = 0) -> Terms:
        serial = next(self._serials)
        return {
            "xref": f"{self.xref_prefix}{serial:08}",
            "contra_xref": f"C{self.xref_prefix}{serial:08}",
            "transaction_id": self._new_transaction_id(serial),
            "participant_id": self.market.member,
            "contra_id": favourite(self.random, self.market.ficc_members),
            "trade_date": self.market.today,
            "trade_time": clock_time(self.random, 7, 15),
            "origination": "T",
            "command": "INST",
            "expected_settlement": "N",
            "deleted_tonight": False,
        } | self.new_terms(lead)

    def event(self, record_id: str, trade: Terms, **extra: object) -> Record:
        return mro_record(self.layouts[record_id], trade | extra)

    def echo(self, record_id: str, trade: Terms, **extra: object) -> Record:
        """A reject, which gives back what was sent as text."""
        return self.event(record_id, {name: _as_sent(trade[name]) for name in trade}, **extra)

    def compare(self, trade: Terms, record_id: str = "01", **extra: object) -> Story:
        yield self.event(record_id, trade, **extra)
        self.witness(trade)

    def cancel(self, trade: Terms) -> Story:
        yield self.event("03", trade, command="CAN")
        trade["is_cancelled"] = True
        self.witness(trade)

    def submit_and_compare(self, trade: Terms) -> Story:
        yield self.event("07", trade)
        yield from self.compare(trade)

    def _compared_at_once(self) -> Story:
        return self.submit_and_compare(self.new_trade())

    def _compared_late(self) -> Story:
        days = self.random.randint(1, 3)
        trade = self.new_trade(lead=days)
        yield self.event("07", trade)
        yield from wait(days)
        yield from self.compare(trade)

    def _compared_with_changes(self) -> Story:
        trade = self.new_trade()
        yield self.event("07", trade)
        changes = self.repriced(trade)
        flags = {f"{name}_modified": True for name in changes}
        yield from self.compare(trade | changes, "02", **flags)

    def _renamed(self) -> Story:
        trade = self.new_trade()
        yield from self.submit_and_compare(trade)
        trade |= {"previous_xref": trade["xref"], "xref": f"{trade['xref']}A"}
        yield self.event("06", trade)

    def _replaced(self) -> Story:
        trade = self.new_trade()
        yield self.event("07", trade)
        trade["command"] = "REPL"
        yield self.event("03", trade)
        trade["transaction_id"] = self._new_transaction_id(next(self._serials))
        yield from self.submit_and_compare(trade | self.repriced(trade))

    def _cancelled(self) -> Story:
        trade = self.new_trade(lead=2)
        yield from self.submit_and_compare(trade)
        yield NEXT_DAY
        yield from self.cancel(trade)

    def _cancel_asked_by_contra(self) -> Story:
        trade = self.new_trade(lead=3)
        yield from self.submit_and_compare(trade)
        their_id = self._new_transaction_id(next(self._serials))
        yield self.event("13", trade, contra_transaction_id=their_id)
        yield from wait(2)
        yield from self.cancel(trade)

    def _rejected_and_resubmitted(self) -> Story:
        days = self.random.choice((0, 0, 1))
        trade = self.new_trade(lead=days)
        yield self._reject(trade)
        yield from wait(days)
        yield from self.submit_and_compare(trade)

    def _rejected(self) -> Story:
        yield self._reject(self.new_trade())

    def _cancel_rejected(self) -> Story:
        trade = self.new_trade()
        yield from self.submit_and_compare(trade)
        yield self.echo("10", trade)

    def _advisory_matched(self) -> Story:
        days = self.random.randint(1, 3)
        trade = self.new_trade(lead=days)
        yield self.event("22", trade, xref=trade["contra_xref"])
        yield from wait(days)
        trade["transaction_id"] = self._new_transaction_id(next(self._serials))
        yield from self.submit_and_compare(trade)

    def _advisory_expired(self) -> Story:
        trade = self.new_trade(lead=3)
        yield self.event("22", trade, xref=trade["contra_xref"])
        yield from wait(2)
        yield self.event("22", trade, xref=trade["contra_xref"], deleted_tonight=True)

    def _never_compared(self) -> Story:
        days = self.random.randint(2, 5)
        trade = self.new_trade(lead=days)
        yield self.event("07", trade)
        yield from wait(days)
        yield self.event("24", trade)

    def _reject(self, trade: Terms) -> Record:
        name, typed = favourite(self.random, _MISTYPED)
        return self.echo("09", trade, **{name: typed, f"{name}_error": True})

    def _new_transaction_id(self, serial: int) -> str:
        return f"{serial % 0x1000000:06X}-{self.market.today:%m%d}"


def end_money(trade: Terms, rate: Decimal) -> Decimal:
    """What a repo pays back."""
    start_amount: Decimal = trade["start_amount"]
    interest = repo_interest(start_amount, rate, trade["start_date"], trade["settlement_date"])
    return start_amount + interest


def _as_sent(value: object) -> str:
    return f"{value:%m/%d/%Y}" if isinstance(value, date) else str(value)
