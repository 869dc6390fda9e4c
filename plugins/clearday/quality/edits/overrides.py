"""Rules that the user has relaxed or silenced, for one feed or for all."""

from collections import defaultdict
from collections.abc import Mapping

from psycopg import sql

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.core.text import did_you_mean
from clearday.layouts import Catalogue
from clearday.quality.edits.rulebook import Rulebook
from clearday.reading.rules import FILE_RULES
from clearday.settings import RuleOverride, Settings
from clearday.warehouse import Connection
from clearday.warehouse.areas import Area

Feeds = Mapping[int, str | None]
"""The feed of each load, by its id."""


def _rule_id(override: RuleOverride) -> str:
    return override.rule.strip().upper()


def require_known_rules(home: Home, settings: Settings) -> None:
    """Raises UsageError for an override that would do nothing."""
    if not settings.rules:
        return
    rulebook = Rulebook.of_home(home, Catalogue.of_home(home))
    edits = rulebook.edits
    known = {edit.id for edit in edits} | FILE_RULES.keys()
    can_yield = {edit.id for edit in edits if not edit.falls_with}
    can_yield |= {rule.id for rule in FILE_RULES.values() if rule.outcome == "warn"}
    for rule in map(_rule_id, settings.rules):
        if rule not in known and (rulebook.left_out or rulebook.catalogue.problems):
            continue  # it may be in a file that has a mistake, which must stop nothing else
        if rule not in known:
            hint = did_you_mean(rule, known)
            raise UsageError(f"The settings override the unknown rule {rule!r}.{hint}")
        if rule not in can_yield:
            raise UsageError(
                f"The settings override {rule}, which cannot be relaxed or silenced: "
                "it keeps incomplete data out of the marts."
            )


def override_of(rule: str, feed: str | None, settings: Settings) -> RuleOverride | None:
    """A feed's own override wins over one for all feeds."""
    by_feed = {override.feed: override for override in settings.rules if _rule_id(override) == rule}
    return by_feed.get(feed, by_feed.get(None))


def files_by_override(
    rule: str, feeds: Feeds, settings: Settings
) -> dict[RuleOverride | None, list[int]]:
    by_feed = {feed: override_of(rule, feed, settings) for feed in set(feeds.values())}
    files = defaultdict(list)
    for load_id, feed in feeds.items():
        files[by_feed[feed]].append(load_id)
    return files


def override_file_warnings(
    connection: Connection, area: Area, feeds: Feeds, settings: Settings
) -> None:
    """Applies the overrides to the warnings that reading the files has already given."""
    theirs = " where rule = %(rule)s and load_id = any(%(load_ids)s)"
    statements = {
        "off": sql.SQL("delete from {}" + theirs),
        "warn": sql.SQL("update {} set override_reason = %(reason)s" + theirs),
    }
    for rule in FILE_RULES.keys() & set(map(_rule_id, settings.rules)):
        for override, load_ids in files_by_override(rule, feeds, settings).items():
            if override:
                values = {"rule": rule, "load_ids": load_ids, "reason": override.reason}
                connection.execute(statements[override.outcome].format(area.findings), values)
