"""Which predicates run on a batch, and with what outcome, once the user's overrides are applied."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from clearday.core.findings import Outcome
from clearday.layouts import Layout
from clearday.quality.batch import Batch, among
from clearday.quality.edits.overrides import files_by_override
from clearday.quality.sql.predicates import Fault, Predicate, any_of, predicates_of
from clearday.settings import Settings


@dataclass(frozen=True)
class PlannedPredicate(Predicate):
    outcome: Outcome
    override_reason: str | None


def plan(batch: Batch, layout: Layout, settings: Settings) -> list[PlannedPredicate]:
    planned: list[PlannedPredicate] = []
    for predicate in predicates_of(layout, batch.subjects):
        if not batch.outside.lacks(predicate.edit):
            faults = tuple(_unless_explained(fault, planned) for fault in predicate.faults)
            planned += _by_override(replace(predicate, faults=faults), batch, settings)
    return planned


def _unless_explained(fault: Fault, earlier: list[PlannedPredicate]) -> Fault:
    """One fault gives one finding: edits pass over a field that was rejected on its own."""
    causes = [
        cause.condition
        for predicate in earlier
        if predicate.outcome == "reject"
        for cause in predicate.faults
        if predicate.edit.stops or (_is_about_one_field(cause) and cause.reads <= fault.reads)
    ]
    if not causes:
        return fault
    # AND stops at false but not at null, which most conditions are on a blank field.
    is_broken = f"({fault.condition}) is true"
    return replace(fault, condition=f"{is_broken} and ({any_of(causes)}) is not true")


def _is_about_one_field(fault: Fault) -> bool:
    return len(fault.fields) == 1 and fault.reads == {fault.fields[0].name}


def _by_override(
    predicate: Predicate, batch: Batch, settings: Settings
) -> Iterator[PlannedPredicate]:
    for override, load_ids in files_by_override(predicate.edit.id, batch.feeds, settings).items():
        faults = predicate.faults
        if len(load_ids) < len(batch.feeds):
            faults = tuple(
                replace(fault, condition=f"{fault.condition} and {among(load_ids)}")
                for fault in faults
            )
        if override is None:
            yield PlannedPredicate(
                predicate.edit, predicate.message, faults, predicate.edit.outcome, None
            )
        elif override.outcome == "warn":
            outcome = "warn" if predicate.edit.outcome == "reject" else predicate.edit.outcome
            yield PlannedPredicate(
                predicate.edit, predicate.message, faults, outcome, override.reason
            )
