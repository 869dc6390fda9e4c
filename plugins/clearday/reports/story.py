"""Everything that the services tell under one id or reference."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields
from datetime import date, datetime
from decimal import Decimal

from psycopg import sql

from clearday.reports.actions import ActionItem, actions_about
from clearday.reports.fetching import Row, fetch, fetch_as
from clearday.warehouse import Connection

_CHAPTERS_SHOWN = 10


@dataclass(frozen=True)
class Entry:
    """A row of the part `story`, with its JSON as text."""

    service: str
    heading: str
    chapter: str
    is_summary: bool
    place: int | None
    happened_on: date
    happened_at: datetime | None
    event: str
    details: str | None
    terms: str | None
    terms_before: str | None
    file_id: int | None
    file_name: str | None
    record_number: int | None
    leads_to: list[str] | None = field(hash=False)
    listing: str | None
    mart_row: str | None


@dataclass(frozen=True)
class Chapter:
    heading: str
    summary: Entry | None
    events: list[Entry]
    """Oldest first."""


@dataclass(frozen=True)
class Story:
    entries: list[Entry] = field(default_factory=list)
    """Chapter by chapter."""
    action_items: list[ActionItem] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return self == Story()

    def chapters(self) -> tuple[list[Chapter], int]:
        """The latest of each sort, so that none crowds out another; and how many are left out."""
        chapters = _in_chapters(self.entries)
        sorts = defaultdict(list)
        for place, (first, *_) in enumerate(chapters):
            sorts[first.listing or first.service].append(place)
        places = sorted(place for sort in sorts.values() for place in sort[-_CHAPTERS_SHOWN:])
        return [_chapter(chapters[place]) for place in places], len(chapters) - len(places)


def read_story(connection: Connection, typed: str) -> Story:
    spellings = _spellings(connection, typed)
    found = fetch_as(Entry, connection, _FOUND, {"references": spellings})
    led_to = fetch_as(Entry, connection, _LED_TO, {"references": _leads(found)})
    # One that several references find is told once. What was asked for comes first.
    entries = dict.fromkeys([*found, *led_to])
    return Story(
        entries=[entry for chapter in _in_chapters(entries) for entry in chapter],
        action_items=actions_about(connection, [*spellings, *_leads(entries)]),
    )


def story_as_json(connection: Connection, story: Story) -> Row:
    """The entries in words, and under each listing's name the marts' rows that they tell of."""
    listed: Row = {}
    owners: dict[tuple[str, str], Row] = {}
    for listing, mart in connection.execute(_LISTINGS).fetchall():
        entries = [entry for entry in story.entries if entry.listing == listing]
        # PostgreSQL gives the values their types back: JSON cannot tell money from a count.
        query = sql.SQL(_AS_ROWS).format(sql.Identifier("marts", mart)).as_string()
        texts = ",".join(entry.mart_row or "{}" for entry in entries)
        rows = zip(entries, fetch(connection, query, [f"[{texts}]"]), strict=True)
        outer, _, inner = listing.partition(".")
        listed.setdefault(outer, [])
        for entry, row in rows:
            if inner:
                owners[outer, entry.chapter].setdefault(inner, []).append(row)
            else:
                listed[outer].append(row)
                owners[outer, entry.chapter] = row
    return listed | {
        "action_items": [asdict(item) for item in story.action_items],
        "entries": [_told(entry) for entry in story.entries],
    }


def terms_in(text: str | None) -> Row:
    """A JSON object, with every number exact."""
    return dict(json.loads(text or "{}", parse_float=Decimal, parse_int=Decimal))


def positions_in(connection: Connection, cusip: str, limit: int) -> list[Row]:
    """The last to settle come first."""
    return fetch(connection, _POSITIONS, [cusip, limit])


def _spellings(connection: Connection, typed: str) -> list[str]:
    """As typed, in capitals, and in each mix of cases that the marts have."""
    others = fetch(connection, _IN_OTHER_CASE, {"typed": typed})
    return sorted({typed, typed.upper(), *(row["reference"] for row in others)})


def _leads(entries: Iterable[Entry]) -> list[str]:
    return sorted({lead for entry in entries for lead in entry.leads_to or () if lead})


def _in_chapters(entries: Iterable[Entry]) -> list[list[Entry]]:
    chapters = defaultdict(list)
    for entry in entries:
        chapters[entry.heading, entry.chapter].append(entry)
    return list(chapters.values())


def _chapter(entries: list[Entry]) -> Chapter:
    summary = next((entry for entry in entries if entry.is_summary), None)
    return Chapter(entries[0].heading, summary, [one for one in entries if one is not summary])


def _told(entry: Entry) -> Row:
    told = {name: getattr(entry, name) for name in _TOLD}
    return told | {"terms": terms_in(entry.terms), "terms_before": terms_in(entry.terms_before)}


_TOLD = [one.name for one in fields(Entry) if one.name not in ("leads_to", "listing", "mart_row")]

_IN_OTHER_CASE = """
    select distinct reference from marts.fct_references
    where upper(reference collate "C") = upper(%(typed)s collate "C")
        and upper(reference collate "C") <> reference
"""

_ENTRIES = """
    select service, heading, chapter, is_summary, place, happened_on, happened_at, event, details,
        terms::text, terms_before::text, file_id, file_name, record_number, leads_to, listing,
        mart_row::text
    from ({}) as story
    order by min(happened_on) over (partition by heading, chapter), heading collate "C",
        chapter collate "C", is_summary desc, place, happened_on, happened_at,
        file_name collate "C", record_number, event collate "C"
"""

# Two lookups, since with `or` no index would serve.
_FOUND = _ENTRIES.format("""
    select * from intermediate.stories where reference = any(%(references)s)
    union all
    select * from intermediate.stories where other_references && %(references)s::text[]
""")

_LED_TO = _ENTRIES.format(
    "select * from intermediate.stories where is_found_by_leads and reference = any(%(references)s)"
)

_LISTINGS = 'select listing, mart from intermediate.story_listings order by listing collate "C"'
_AS_ROWS = "select * from json_populate_recordset(null::{}, %s::json)"

_POSITIONS = """
    select * from marts.fct_net_positions where cusip = upper(%s)
    order by settlement_date desc, service, participant_id
    limit %s
"""
