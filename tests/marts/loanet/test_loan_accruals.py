"""Rebates over a run of books, against a count of each calendar day."""

import random
from collections import Counter
from datetime import date, timedelta

from tests.support.files import make_file
from tests.support.pipeline import rows, run, withdraw

COLUMBUS_DAY = date(2026, 10, 12)
DAYS = [date(2026, 10, 1) + timedelta(days=n) for n in range(40)]
SETTLEMENT_DAYS = [day for day in DAYS if day.weekday() < 5 and day != COLUMBUS_DAY]
TERM_DATES = {"OPEN": None, "SPOILT": None, "TERM": date(2026, 10, 14)}


def random_books(chance):
    """By date, each contract's dollars a day, or None where its record is spoilt."""
    days = [day for day in DAYS[:30] if day.weekday() < 5 and not 19 <= day.day <= 27]
    return {
        day: {"OPEN": day.day, "TERM": day.day, "SPOILT": chance.choice([day.day, None, None])}
        for day in days
    }


def book_file(folder, day, book):
    records = [
        {"xref": xref, "borrow_or_loan": "B", "rebate_rate": "1", "term_date": TERM_DATES[xref]}
        | ({"amount": dollars * 36000} if dollars else {"collateral_type": "?"})
        for xref, dollars in book.items()
    ]
    return make_file(folder / f"loans_{day}", "loanet-input", *records, day=day)


def day_by_day(books):
    totals, terms, days_without = Counter(), {}, 0
    for day in DAYS:
        if day in books:
            days_without = 0
            terms = {xref: dollars or terms.get(xref, 0) for xref, dollars in books[day].items()}
        elif day in SETTLEMENT_DAYS:
            days_without += 1
            if days_without > 5 or day > max(books):
                terms = {}
        totals.update({x: n for x, n in terms.items() if day < (TERM_DATES[x] or date.max)})
    return +totals


def test_books_in_any_order_accrue_each_day_once(empty, tmp_path):
    chance = random.Random(3)
    books = random_books(chance)
    days, loaded = chance.sample(sorted(books), len(books)), {}
    for dealt in days[:7], days[7:11], days[11:13], days[13:]:
        if loaded:
            withdraw(empty, [loaded.pop(chance.choice(sorted(loaded)))])
        file_ids = run(empty, *(book_file(tmp_path, day, books[day]) for day in dealt))
        loaded |= zip(dealt, file_ids, strict=True)

        found = rows(
            empty, "select xref, sum(rebate_accrual) from marts.fct_loan_contracts group by 1"
        )
        expected = day_by_day({day: books[day] for day in loaded})
        assert +Counter({row["xref"]: row["sum"] for row in found}) == expected
    assert rows(empty, "select 1 from marts.fct_loan_contracts where is_carried_over_reject")
