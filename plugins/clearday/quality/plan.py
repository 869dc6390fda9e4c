"""Which checks run on a batch, and with what outcome, once the user's overrides are applied."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from clearday.core.findings import Outcome
from clearday.layouts import Layout
from clearday.quality.batch import Batch, among
from clearday.quality.checks import Check, Fault, any_of, checks_of
from clearday.quality.overrides import files_by_override
from clearday.settings import Settings


@dataclass(frozen=True)
class PlannedCheck(Check):
    outcome: Outcome
    override_reason: str | None


def plan(batch: Batch, layout: Layout, settings: Settings) -> list[PlannedCheck]:
    planned: list[PlannedCheck] = []
    for check in checks_of(layout, batch.subjects):
        if not batch.outside.lacks(check.edit):
            faults = tuple(_unless_explained(fault, planned) for fault in check.faults)
            planned += _by_override(replace(check, faults=faults), batch, settings)
    return planned


def _unless_explained(fault: Fault, earlier: list[PlannedCheck]) -> Fault:
    """One fault gives one finding: edits pass over a field that was rejected on its own."""
    causes = [
        cause.condition
        for check in earlier
        if check.outcome == "reject"
        for cause in check.faults
        if check.edit.stops or (_is_about_one_field(cause) and cause.reads <= fault.reads)
    ]
    if not causes:
        return fault
    return replace(fault, condition=f"{fault.condition} and ({any_of(causes)}) is not true")


def _is_about_one_field(fault: Fault) -> bool:
    return len(fault.fields) == 1 and fault.reads == {fault.fields[0].name}


def _by_override(check: Check, batch: Batch, settings: Settings) -> Iterator[PlannedCheck]:
    for override, load_ids in files_by_override(check.edit.id, batch.feeds, settings).items():
        faults = check.faults
        if len(load_ids) < len(batch.feeds):
            faults = tuple(
                replace(fault, condition=f"{fault.condition} and {among(load_ids)}")
                for fault in faults
            )
        if override is None:
            yield PlannedCheck(check.edit, check.message, faults, check.edit.outcome, None)
        elif override.outcome == "warn":
            outcome = "warn" if check.edit.outcome == "reject" else check.edit.outcome
            yield PlannedCheck(check.edit, check.message, faults, outcome, override.reason)
