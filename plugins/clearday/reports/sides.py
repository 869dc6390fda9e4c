"""Ours beside theirs, for the items that have two sides."""

from dataclasses import dataclass

from clearday.reports.actions import ActionItem
from clearday.reports.fetching import fetch
from clearday.reports.story import terms_in
from clearday.warehouse import Connection, scalar


@dataclass(frozen=True)
class Term:
    name: str
    ours: object
    theirs: object
    differs: bool


@dataclass(frozen=True)
class Sides:
    ours: str
    theirs: str
    """What each side is."""
    terms: list[Term]


def sides_of(connection: Connection, item: ActionItem) -> Sides | None:
    for row in fetch(connection, _SIDES, [item.action_item_id]):
        terms = term_by_term(row["ours"], row["theirs"], row["differing_terms"])
        return Sides(row["our_title"], row["their_title"], terms)
    return None


def term_by_term(our_side: str, their_side: str, differing: list[str]) -> list[Term]:
    """Without those that neither side has."""
    ours, theirs = terms_in(our_side), terms_in(their_side)
    return [
        Term(name, ours.get(name), theirs.get(name), name in differing)
        for name in ours | theirs
        if (ours.get(name), theirs.get(name)) != (None, None)
    ]


def are_there_pairs(connection: Connection) -> bool:
    query = "select exists (select from intermediate.item_sides where first_item_id is not null)"
    return bool(scalar(connection, query))


def partner_id(connection: Connection, item: ActionItem) -> str | None:
    """The other item that is probably about the same thing."""
    for (first_id,) in connection.execute(_FIRST, [item.action_item_id]):
        for (other_id,) in connection.execute(_PARTNER, [first_id, item.action_item_id]):
            return str(other_id)
    return None


# Joined to the items with `using (action_item_id)`. The two of a pair get one place in the list.
PAIRS = """
    select action_item_id, first_item_id, action_item_id = first_item_id as is_first,
        max(priority) over pair as pair_priority, min(opened_on) over pair as pair_opened_on
    from (
        select distinct on (action_item_id) action_item_id, first_item_id
        from intermediate.item_sides where first_item_id is not null
    ) as paired
    inner join {items} as items using (action_item_id)
    window pair as (partition by first_item_id)
"""

_SIDES = """
    select our_title, their_title, ours::text, theirs::text, differing_terms
    from intermediate.item_sides where action_item_id = %s
"""

_FIRST = """
    select first_item_id from intermediate.item_sides
    where action_item_id = %s and first_item_id is not null
"""

_PARTNER = """
    select action_item_id from intermediate.item_sides
    where first_item_id = %s and action_item_id <> %s
"""
