"""The rules of docs/books.md in plain Python: one book at a time, and no short cuts."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

WAYS = {"BUY": 1, "REVR": 1, "SELL": -1, "REPO": -1}
LISTED = ("cusip", "trade_date", "settlement_date", "contra_id")
FORMATS = {"GSD": "gsd-137", "NSCC": "nscc-03701"}


@dataclass
class File:
    name: str
    format: str
    day: date
    records: list
    feed: str | None = None


def gsd_trades(files, day):
    trades = defaultdict(lambda: {"status": "unknown", "former": []})
    for file in sorted(files, key=lambda file: file.day):
        for kind, fields in file.records if file.format == "gsd-137" and file.day <= day else ():
            trade = trades[fields["transaction_id"]]
            trade |= fields
            trade["former"] = [fields["xref"], *trade["former"], fields.get("previous_xref")]
            if kind == "03":
                trade["status"] = "cancelled"
            elif kind in ("07", "01") and trade["status"] == "unknown":
                trade["status"] = "live"
    return [
        trade | {"reference": trade["xref"], "side": trade["transaction_type"]}
        for trade in trades.values()
        if trade["status"] == "live" and "cusip" in trade
    ]


def nscc_trades(files, day):
    live = defaultdict(list)
    for file in sorted(files, key=lambda file: file.day):
        for record in file.records if file.format == "nscc-03701" and file.day <= day else ():
            stack = live[record["xref"]]
            if record.get("reversal") or record.get("trade_type") == "C":
                del stack[-1:]
            if not record.get("reversal"):
                stack.append(record)
    return [
        record
        | {"reference": record["xref"], "former": [], "amount": record["net_amount"]}
        | {"side": "BUY", "contra_id": record["seller_id"]}
        for stack in live.values()
        for record in stack
    ]


def values(trades, term):
    return {WAYS[one[term]] if term == "side" else str(one[term]).lstrip("0") for one in trades}


def total(trades, term):
    return sum(one[term] for one in trades)


def netted(rows):
    """The trades that the rows stand for. The books of these tests are unsigned but for cancels."""
    rows = [row for row in rows if row.get("status") != "Void" or row["quantity"] < 0]
    groups = defaultdict(list)
    for row in rows:
        way = WAYS[row["side"]] * (1 if row["quantity"] > 0 else -1)
        key = row["reference"], row["cusip"], row["contra_id"], row["settlement_date"]
        groups[key].append(row | {term: way * abs(row[term]) for term in ("quantity", "amount")})
    for group in groups.values():
        if len({row["quantity"] > 0 for row in group}) > 1:
            group[:] = [group[0] | {term: total(group, term) for term in ("quantity", "amount")}]
        for row in group:
            if row["quantity"]:
                unsigned = {term: abs(row[term]) for term in ("quantity", "amount")}
                yield row | unsigned | {"side": "BUY" if row["quantity"] > 0 else "SELL"}


def at_stake(ours, theirs, fields):
    (quantity, money), (their_quantity, their_money) = (
        (total(side, "quantity"), total(side, "amount")) for side in (ours, theirs)
    )
    if not set(fields) <= {"amount", "quantity"}:
        return max(money, their_money)
    at_our_price = abs(quantity - their_quantity) * money / quantity
    return max(abs(money - their_money), at_our_price.quantize(Decimal("0.01"), ROUND_HALF_UP))


def differing(ours, theirs):
    terms = [t for t in (*LISTED, "side") if values(ours, t) != values(theirs, t)]
    return sorted(terms + [t for t in ("amount", "quantity") if total(ours, t) != total(theirs, t)])


def group_of(trade):
    return [values([trade], term) for term in ("cusip", "side", "contra_id", "settlement_date")]


def by_reference(trades):
    found = defaultdict(list)
    for trade in trades:
        found[trade["reference"]].append(trade)
    return found


def compare(rows, rejected, trades, optional_on):
    """By reference: the type, the differing fields and what is at stake.

    The book may leave out the trades that settle on `optional_on`.
    """

    def is_optional(trade):
        return trade["settlement_date"] == optional_on

    booked, spoilt = by_reference(rows), {row["reference"] for row in rejected}
    named, present = booked.keys() | spoilt, {trade["reference"] for trade in trades}
    paired, loose = defaultdict(list), []
    for trade in trades:
        choices = [trade["reference"], *(r for r in trade["former"] if r not in present)]
        if reference := next((choice for choice in choices if choice in named), None):
            paired[reference].append(trade)
        else:
            loose.append(trade)

    breaks = {}
    for reference in paired.keys() - spoilt:
        ours, theirs = booked[reference], paired[reference]
        if not any(map(is_optional, ours)):
            theirs = [trade for trade in theirs if not is_optional(trade)] or theirs
        if fields := differing(ours, theirs):
            breaks[reference] = "mismatch", fields, at_stake(ours, theirs, fields)

    unpaired = [row for row in rows if row["reference"] not in paired.keys() | spoilt]

    def adds_up(trade):
        ours, theirs = ([t for t in s if group_of(t) == group_of(trade)] for s in (unpaired, loose))
        return all(total(ours, term) == total(theirs, term) for term in ("quantity", "amount"))

    def alike(trade, side):
        terms = [(group_of(one), one["quantity"], one["amount"]) for one in (trade, *side)]
        return [one for one, its in zip(side, terms[1:], strict=True) if its == terms[0]]

    def has_twin(row):
        place = [one is row for one in alike(row, unpaired)].index(True)
        return is_optional(row) and place < len(alike(row, loose))

    doubts = [group_of(row) for row in rejected if row["reference"] not in paired]
    ours = [row for row in unpaired if not has_twin(row)]
    theirs = [trade for trade in loose if not is_optional(trade)]
    for kind, side in ("book_only", ours), ("house_only", theirs):
        for reference, left in by_reference(t for t in side if not adds_up(t)).items():
            if kind == "book_only" or not all(group_of(trade) in doubts for trade in left):
                breaks[reference] = kind, [], total(left, "amount")
    return breaks


def is_awaited(files, day, service, rows):
    """The days are consecutive settlement days."""
    loaded = [file.day for file in files if file.format == FORMATS[service] and file.day <= day]
    if day in loaded:
        return False
    has_others = any(file.day == day and not file.feed for file in files)
    has_news = not (loaded and rows) or any(row["trade_date"] > max(loaded) for row in rows)
    return has_news or not has_others


def book_breaks(files, scopes):
    """(feed, day, service, reference, type, differing fields, at stake, age) of every break."""
    found, ages = [], defaultdict(dict)
    for book in sorted((file for file in files if file.feed), key=lambda file: file.day):

        def in_scope(trade, book=book):
            is_open = trade["settlement_date"] >= book.day
            return is_open and (scopes[book.feed] == "open" or trade["trade_date"] == book.day)

        before, ages[book.feed] = ages[book.feed], {}
        for service in {row["service"] for row in book.records}:
            rows = [row for row in book.records if row["service"] == service]
            trades = (gsd_trades if service == "GSD" else nscc_trades)(files, book.day)
            breaks = compare(
                list(filter(in_scope, netted(row for row in rows if row["amount"] != "TBD"))),
                [row for row in rows if row["amount"] == "TBD"],
                list(filter(in_scope, trades)),
                book.day if scopes[book.feed] == "open" else None,
            )
            for reference, facts in breaks.items():
                key = service, reference
                if key in before or not is_awaited(files, book.day, service, rows):
                    age = ages[book.feed][key] = before.get(key, 0) + 1
                    found.append((book.feed, book.day, *key, *facts, age))
    return sorted(found)
