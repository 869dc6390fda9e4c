"""What is checked of a firm's format even if it declares no edit: nothing is lost in silence."""

from collections.abc import Sequence

from clearday.layouts import Edition
from clearday.layouts.model import UNKNOWN
from clearday.quality.edits.declarations import Edit, Subject, subjects
from clearday.quality.sql.predicates import predicates_of


def implied_subject(edition: Edition, declared: Sequence[Subject]) -> Subject:
    """A fault that a declared edit speaks of is left to that edit."""
    edits: list[Edit] = []
    for layout in edition.staged_layouts:
        predicates = predicates_of(layout, declared)
        scope = {"formats": (edition.format_name,), "records": (layout.name,)}
        if layout.name == UNKNOWN:
            if not any(predicate.edit.outcome == "drop" for predicate in predicates):
                fields = {"fields": (layout.id_field,)}
                edits.append(_UNKNOWN_TYPE.model_copy(update=scope | fields))
            continue
        conditions = " ".join(predicate.condition for predicate in predicates)
        if edition.record_length and not (
            "length(raw)" in conditions or "record_size" in conditions
        ):
            too_long = {
                "fails_if": f"length(raw) > {edition.record_length}",
                "message": f"Expected a record of {edition.record_length:,} bytes.",
            }
            edits.append(_TOO_LONG.model_copy(update=scope | too_long))
        spoken_of = {
            field.name
            for predicate in predicates
            if predicate.edit.readable or "unreadable(" in (predicate.edit.fails_if or "")
            for fault in predicate.faults
            for field in fault.fields
        }
        typed = [
            f.name for f in layout.fields.values() if f.column_type and f.name not in spoken_of
        ]
        if typed:
            edits.append(_UNREADABLE.model_copy(update=scope | {"each": tuple(typed)}))
        if any(field.kind == "account" for field in layout.main) and not edition.traits.has_cells:
            [shifted] = (edit for one in subjects() for edit in one.edits if edit.id == _SHIFTED)
            edits.append(shifted.model_copy(update=scope))
    return Subject.model_construct(
        title="Any format of a firm's", formats=(edition.format_name,), edits=tuple(edits)
    )


_SHIFTED = "RECORD-004"
_UNKNOWN_TYPE = Edit(
    id="RECORD-001",
    outcome="drop",
    fails_if="true",
    message="Expected a record type of the layout; this record is kept as text and not read.",
)
_TOO_LONG = Edit(id="RECORD-002", outcome="reject", fails_if="true", message="-", stops=True)
_UNREADABLE = Edit(
    id="RECORD-003",
    outcome="reject",
    each=("*",),
    fails_if="'$field' = any(undecodable)",
    message="Expected a value that can be read as the layout's kind, or a blank.",
)
