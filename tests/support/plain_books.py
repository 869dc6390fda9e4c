"""The rules of docs/books.md in plain Python: one book at a time, and no short cuts."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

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
    return sum(abs(one[term]) for one in trades)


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


def compare(rows, rejected, trades):
    """By reference: the type, the differing fields and what is at stake."""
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
        if fields := differing(ours, theirs):
            gap = abs(total(ours, "amount") - total(theirs, "amount"))
            stake = gap if fields == ["amount"] else total(ours, "amount")
            breaks[reference] = "mismatch", fields, stake

    unpaired = [row for row in rows if row["reference"] not in paired.keys() | spoilt]

    def adds_up(trade):
        ours, theirs = ([t for t in s if group_of(t) == group_of(trade)] for s in (unpaired, loose))
        return all(total(ours, term) == total(theirs, term) for term in ("quantity", "amount"))

    doubts = [group_of(row) for row in rejected if row["reference"] not in paired]
    for kind, side in ("book_only", unpaired), ("house_only", loose):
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
            if scopes[book.feed] == "day":
                return trade["trade_date"] == book.day
            return trade["settlement_date"] > book.day

        before, ages[book.feed] = ages[book.feed], {}
        for service in {row["service"] for row in book.records}:
            rows = [row for row in book.records if row["service"] == service]
            trades = (gsd_trades if service == "GSD" else nscc_trades)(files, book.day)
            breaks = compare(
                [row for row in rows if row["amount"] != "TBD" and in_scope(row)],
                [row for row in rows if row["amount"] == "TBD"],
                list(filter(in_scope, trades)),
            )
            for reference, facts in breaks.items():
                key = service, reference
                if key in before or not is_awaited(files, book.day, service, rows):
                    age = ages[book.feed][key] = before.get(key, 0) + 1
                    found.append((book.feed, book.day, *key, *facts, age))
    return sorted(found)
