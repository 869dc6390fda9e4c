"""The services and participants of a book's rows, which decide the books that it replaces."""

from collections.abc import Sequence
from itertools import product

from clearday.warehouse import Connection

FORMAT = "book-trades"

Covers = Sequence[str] | None
"""Each is a service and a participant, as `GSD 9501`, or a service alone for all of its
participants. None is for a format whose files cover everything."""


def of_staged(connection: Connection, load_id: int, listed_services: Sequence[str]) -> list[str]:
    """With no row, a book speaks for the services that its feed lists."""
    return [one for (one,) in connection.execute(_OF_ROWS, [load_id])] or sorted(listed_services)


def replaces(later: Covers, earlier: Covers) -> bool:
    """Any book replaces one that covers nothing, such as one of which no row could be read."""
    if later is None or not earlier:
        return True
    return any(
        one == other or one == other.split()[0] or other == one.split()[0]
        for one, other in product(later, earlier)
    )


# A row with no participant is taken to be of one that the others name.
_OF_ROWS = """
    select distinct concat_ws(' ', service, participant) from (
        select service, participant, count(participant) over (partition by service) as named
        from (
            select distinct service, ltrim(participant_id, '0') as participant
            from staging.book_trades__trade
            where load_id = %s and service in ('GSD', 'GCF', 'NSCC')
        ) as pairs
    ) as counted
    where participant is not null or named = 0
    order by 1
"""
