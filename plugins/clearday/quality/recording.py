"""Writes the findings and marks the rejected records, all inside PostgreSQL."""

from collections.abc import Iterable

from psycopg import sql

from clearday.layouts import Edition, Field, Layout
from clearday.ledger.adjustments import RULES
from clearday.quality.batch import Batch
from clearday.quality.edits.declarations import Edit
from clearday.quality.plan import PlannedPredicate
from clearday.quality.privacy import private_fields, without_embedded_account
from clearday.quality.sql import vocabulary
from clearday.quality.sql.predicates import any_of
from clearday.warehouse import Connection

_COLUMNS = (
    "load_id, record_number, record_type, "
    "rule, outcome, message, override_reason, fields, positions, found"
)
_LONGEST_FOUND = 60


def record_findings(
    connection: Connection, batch: Batch, layout: Layout, failed: list[PlannedPredicate]
) -> None:
    """One scan for all the predicates that failed, and one for those reported once per file."""
    # `offset 0` has the records planned on their own, whatever is joined to them here.
    records = f"({batch.query(layout)} offset 0) as records"
    insert = f"insert into {batch.area.findings.as_string()} ({_COLUMNS})"
    if per_record := [predicate for predicate in failed if not predicate.edit.once_per_file]:
        findings = " union all ".join(
            _record_finding(predicate, layout, batch) for predicate in per_record
        )
        connection.execute(f"""
            {insert}
            select load_id, record_number, '{layout.name}', findings.*
            from {records} cross join lateral ({findings}) as findings
        """)
    if per_file := [predicate for predicate in failed if predicate.edit.once_per_file]:
        tallies = ", ".join(
            f"count(*) filter (where {predicate.condition}) as count_{number}, "
            f"min(record_number) filter (where {predicate.condition}) as first_{number}"
            for number, predicate in enumerate(per_file)
        )
        findings = " union all ".join(
            _file_finding(predicate, number) for number, predicate in enumerate(per_file)
        )
        connection.execute(f"""
            {insert}
            select load_id, null, '{layout.name}', findings.*
            from (
                select load_id, count(*) as total, {tallies} from {records} group by load_id
            ) as tallies
            cross join lateral ({findings}) as findings
        """)


def _record_finding(predicate: PlannedPredicate, layout: Layout, batch: Batch) -> str:
    fields, edition = _fields(predicate), batch.edition

    def of_those_at_fault(values: Iterable[str]) -> str:
        if len(predicate.faults) == 1:
            return f"array[{', '.join(values)}]::text[]"
        cases = (
            f"case when {any_of(f.condition for f in predicate.faults if field in f.fields)} "
            f"then {value} end"
            for field, value in zip(fields, values, strict=True)
        )
        return f"array_remove(array[{', '.join(cases)}], null)"

    names = of_those_at_fault(f"'{field.name}'" for field in fields)
    positions = of_those_at_fault(f"'{field.start}-{field.end}'" for field in fields)
    if edition.traits.has_cells:  # a cell has no bytes to point at
        positions = "'{}'::text[]"
    texts = of_those_at_fault(_shown(field, layout, edition) for field in fields)
    found = f"nullif(array_to_string({texts}, ', '), '')"
    if predicate.edit.found:
        stated = vocabulary.with_terms(predicate.edit.found, batch.subjects)
        found = f"({vocabulary.as_sql(stated, layout)})::text"
    return (
        f"select {_verdict(predicate)}, {names}, {positions}, {found} where {predicate.condition}"
    )


def _file_finding(predicate: PlannedPredicate, number: int) -> str:
    fields = _fields(predicate)
    names = ",".join(field.name for field in fields)
    positions = ",".join(f"{field.start}-{field.end}" for field in fields if not field.is_cell)
    count = f"count_{number}"
    others = f"coalesce(' and ' || nullif({count} - 1, 0) || ' more', '')"
    found = f"'in record ' || first_{number} || {others}"
    return (
        f"select {_verdict(predicate)}, '{{{names}}}'::text[], '{{{positions}}}'::text[], {found} "
        f"where {count} > {'total / 2' if predicate.edit.if_most else 0}"
    )


def _fields(predicate: PlannedPredicate) -> list[Field]:
    fields = {field for fault in predicate.faults for field in fault.fields}
    return sorted(fields, key=lambda field: (field.in_overflow, field.start))


def _verdict(predicate: PlannedPredicate) -> str:
    values = predicate.edit.id, predicate.outcome, predicate.message, predicate.override_reason
    return ", ".join(f"{sql.quote(value)}::text" for value in values)


def _shown(field: Field, layout: Layout, edition: Edition) -> str:
    text = f"nullif({vocabulary.sent_bytes(field)}, '')"
    if field.kind == "secret":
        return "'(hidden)'"
    if field in private_fields(layout, edition):
        return f"case when {text} is null then '(blank)' else '(hidden)' end"
    if field.kind == "filler":
        text = f"ltrim({text})"
    text = without_embedded_account(text, field, layout)
    return f"coalesce(left({text}, {_LONGEST_FOUND}), '(blank)')"


def spare_accepted(connection: Connection, batch: Batch) -> None:
    """What would reject a record that a person has accepted only warns."""
    findings = batch.area.findings.as_string()
    connection.execute(f"""
        update {findings} as faults set outcome = 'warn', override_reason = accepted.override_reason
        from {findings} as accepted
        where accepted.{batch.scope} and accepted.rule = '{RULES["accept"]}'
            and faults.{batch.scope} and faults.outcome = 'reject'
            and (faults.load_id, faults.record_number) = (accepted.load_id, accepted.record_number)
    """)


def reject_companions(connection: Connection, batch: Batch, edit: Edit) -> None:
    """Rejects the records that stand or fall with a rejected one."""
    findings = batch.area.findings.as_string()
    connection.execute(f"""
        insert into {findings} ({_COLUMNS}, is_consequence)
        select load_id, record_number, record_type, '{edit.id}', 'reject',
            {sql.quote(edit.message)}, null, '{{}}', '{{}}', 'a fault in record ' || culprit, true
        from (
            select members.*, rejects.record_number is null as is_sound,
                min(rejects.record_number) over (partition by load_id, head) as culprit
            from ({batch.groups(edit)}) as members
            left join ({_rejects(batch)}) as rejects using (load_id, record_number)
            where head is not null
        ) as members
        where is_sound and culprit is not null
    """)


def mark_rejected(connection: Connection, batch: Batch, layouts: Iterable[Layout]) -> None:
    for layout in layouts:
        connection.execute(f"""
            update {batch.table(layout)} as records set is_rejected = true
            from ({_rejects(batch)}) as rejects
            where records.{batch.scope}
                and (records.load_id, records.record_number)
                    = (rejects.load_id, rejects.record_number)
        """)


def count_rejected(connection: Connection, batch: Batch) -> dict[int, int]:
    query = f"select load_id, count(*) from ({_rejects(batch)}) as rejects group by load_id"
    return dict.fromkeys(batch.feeds, 0) | dict(connection.execute(query).fetchall())


def _rejects(batch: Batch) -> str:
    return (
        f"select distinct load_id, record_number from {batch.area.findings.as_string()} "
        f"where {batch.scope} and outcome = 'reject'"
    )
