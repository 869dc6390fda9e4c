"""The morning's payments for the terminal, each with its standing and what is behind it."""

import textwrap

from rich.text import Text

from clearday.cli.terminal import console
from clearday.core.text import visible
from clearday.reports import wording
from clearday.reports.morning import Morning
from clearday.reports.payments import Payment

_REASONS_LISTED = 6
"""Shared among the payments that have any, so that a bad morning still fits the screen."""
_GAP = "  "
_GLUE = "\N{NO-BREAK SPACE}"
_STYLES = {"final": "green", "incomplete": "bold red"}


def print_payments(morning: Morning, width: int) -> None:
    """Laid out by hand, since a table of Rich's has no room for a sentence under a row."""
    if not morning.payments:
        console().print("Money: nothing is known to settle on this day or the next", style="bold")
        return
    console().print(f"Money: {wording.payments_headline(morning.payments)}", style="bold")
    days = {
        (wording.weekday_and_date(day), "Amount", "Standing"): payments
        for day, payments in morning.payments_by_day().items()
    }
    rows = [*days, *map(_cells, morning.payments)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    counts = [payment.reason_count for payment in morning.payments if payment.reason_count]
    share = max(_REASONS_LISTED // max(len(counts), 2), 1)
    for headings, payments in days.items():
        heading = _aligned(headings, widths) + "Unconfirmed" * any(
            map(wording.unconfirmed, payments)
        )
        heading.rstrip()
        console().print(heading, style="underline")
        for payment in payments:
            _print_row(payment, widths, width)
            _print_reasons(payment, share, width)
    notes = wording.payment_notes(morning)
    if max(counts, default=0) > share:
        notes.append("For every reason: clearday export")
    for note in notes:
        _print_sentence(visible(note), width)


def _cells(payment: Payment) -> tuple[str, str, str]:
    name = visible(f"{payment.source} {payment.participant_id}")
    return name, wording.pay_or_receive(payment.amount), wording.standing(payment.standing)


def _aligned(cells: tuple[str, str, str], widths: list[int]) -> Text:
    name, amount, standing = cells
    return Text.assemble(
        name.ljust(widths[0]) + _GAP + amount.rjust(widths[1]) + _GAP,
        (standing.ljust(widths[2]), _STYLES.get(standing, "")),
        _GAP,
    )


def _print_row(payment: Payment, widths: list[int], width: int) -> None:
    row, unconfirmed = _aligned(_cells(payment), widths), wording.unconfirmed(payment)
    fits = len(row) + len(", ".join(unconfirmed)) <= width
    row.append((", " if fits else "\n" + " " * len(row)).join(unconfirmed))
    row.rstrip()
    console().print(row)


def _print_reasons(payment: Payment, most: int, width: int) -> None:
    sentences = [
        visible(one.reason) + (f" (item{_GLUE}{one.action_item_id})" if one.action_item_id else "")
        for one in payment.reasons[:most]
    ]
    if rest := payment.reason_count - len(sentences):
        sentences[-1] += f" And{_GLUE}{rest:,}{_GLUE}more."
    for sentence in sentences:
        _print_sentence(sentence, width, _GAP)


def _print_sentence(text: str, width: int, indent: str = "") -> None:
    lines = textwrap.wrap(
        text,
        width,
        initial_indent=indent,
        subsequent_indent=indent * 2,
        break_on_hyphens=False,
    )
    console().print("\n".join(lines).replace(_GLUE, " "))
