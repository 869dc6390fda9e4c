"""Reads a morning view that any release stored. They are in a hash chain, and never rewritten."""

import json
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import Any

from clearday.core.text import counted, dollars
from clearday.reports.wording import delivery, number

_Part = dict[str, Any]

_WORDS_FOR = {"title": "kind", "status_in_words": "status"}
_FATES = {"house_rejected": "rejected", "pended": "pended", "not_returned": "not returned"}


def in_todays_shape(shown: str) -> _Part:
    """What it still lacks takes the default of its field."""
    view: _Part = json.loads(shown, object_hook=_with_codes_for_words)
    if (day := view["day"]) and "topics" not in day:
        day["topics"] = _topics(day)
    return view


def _with_codes_for_words(part: _Part) -> _Part:
    return {words: part[code] for words, code in _WORDS_FOR.items() if code in part} | part


def _topics(day: _Part) -> list[_Part]:
    """Until services gave their own lines, a view held the figures. These were its words."""
    lines = {
        "books": list(_book_lines(day)),
        "fails": [_fail_line(fail) for fail in day["fails"]["largest"]],
        "not through": list(_not_through_lines(day["actions"]["kinds"])),
    }
    counts = {"fails": day["fails"]["count"]}
    return [
        {"name": name, "count": counts.get(name, len(some)), "lines": some}
        for name, some in lines.items()
        if some
    ]


def _fail_line(fail: _Part) -> _Part:
    terms = delivery(fail["quantity"] and Decimal(fail["quantity"]), fail["cusip"])
    line = "GSD fail {obligation_id} of {participant_id}: {0}, since {failing_since}"
    return _line(line.format(terms, **fail), amount=fail["amount"], figures=fail)


def _book_lines(day: _Part) -> Iterator[_Part]:
    for feed, group in groupby(day["books"], lambda book: book["feed"]):
        books = [{"out_of_scope_count": None} | book for book in group]
        line = f"Book {feed}" if feed else "Book"
        if (its_date := books[0]["business_date"]) != day["business_date"]:
            line += f" of {its_date}"
        line += ": " + counted(breaks := sum(book["break_count"] for book in books), "break")
        if amount := sum(Decimal(book["amount_at_stake"]) for book in books):
            line += f", {dollars(amount)}"
        line += ". Matched: " + ", ".join(f"{book['service']} {_matched(book)}" for book in books)
        if left_out := sum(book["out_of_scope_count"] or 0 for book in books):
            line += f". {counted(left_out, 'row')} out of scope"
        yield _line(line, needs_attention=breaks > 0, figures=books)


def _matched(book: _Part) -> str:
    if book["is_awaiting_file"]:
        return "awaits its file"
    percent = book["match_percent"]
    return "none compared" if percent is None else f"{number(Decimal(percent))}%"


def _not_through_lines(totals: list[_Part]) -> Iterator[_Part]:
    kinds = {total["kind"]: total for total in totals}
    for service, prefix in ("CBRS", "cost_basis_"), ("NSCC", "nscc_"):
        found = [(kinds[prefix + end], say) for end, say in _FATES.items() if prefix + end in kinds]
        if found:
            counts = ", ".join(f"{total['count']:,} {say}" for total, say in found)
            first = found[0][0]["largest_reference"]
            yield _line(f"Not through {service}: {counts}. First: {first}")


def _line(line: str, **others: object) -> _Part:
    return {"line": line, "needs_attention": True} | others
