"""Which edition of its format a file is of."""

from collections.abc import Collection
from datetime import date

from clearday.layouts.model import Edition, Format


def pick_edition(
    format: Format, allowed: Collection[Edition], business_date: date | None, pin: str | None
) -> Edition:
    """Of the editions that a file's content allows: the pinned one, else that of its date.

    A pin that names none of them has no effect, since one setting may stand for all formats.
    """
    editions = [each for each in format.editions if each in allowed]
    pinned = [each for each in editions if each.name == pin]
    begun = [each for each in editions if (each.since or date.min) <= (business_date or date.max)]
    return (pinned or begun or editions[:1])[-1]
