"""In a record whose bytes have shifted, an account may lie in any field. So none of it is shown."""

from psycopg import sql

from clearday.layouts import Layout
from clearday.quality.batch import Batch
from clearday.quality.privacy import MISALIGNED, private_fields
from clearday.warehouse import Connection

_FIELDS_AT_FAULT = 4
"""So many tell of a shift. In a record that is irregular as a whole, half as many do."""


def hide_misaligned(connection: Connection, batch: Batch, layout: Layout) -> None:
    """After its findings are written. Whatever shows a record or quotes it goes by them."""
    if not private_fields(layout, batch.edition):
        return
    fillers = (field for field in layout.main if field.column_type is None)
    stopping = [edit.id for subject in batch.subjects for edit in subject.edits if edit.stops]
    decoded = [field for field in layout.main if field.column_type]
    connection.execute(
        _HIDE.format(
            findings=batch.area.findings.as_string(),
            table=batch.table(layout),
            scope=batch.scope,
            layout=sql.quote(layout.name),
            stopping=sql.quote(stopping),
            fillers=" || ".join(["''", *(f"substr(raw, {f.start}, {f.width})" for f in fillers)]),
            enough=_FIELDS_AT_FAULT,
            last_field=sql.quote(decoded[-1].name),
            last_start=decoded[-1].start,
            hidden=sql.quote(MISALIGNED),
        )
    )


# A finding counts once, as one mistake may fail an edit that compares many fields.
# An edit that stops the others leaves only what could not be decoded to count.
_HIDE = """
    with faults as (
        select load_id, record_number, array_agg(fields[1]) as fields,
            bool_or(rule = any({stopping}::text[])) as is_stopped
        from {findings}
        where {scope} and record_type = {layout} and outcome <> 'normalise'
        group by load_id, record_number
    ),

    misaligned as (
        select load_id, record_number
        from faults inner join (select * from {table} where {scope}) as records
            using (load_id, record_number)
        where (select count(distinct field) from unnest(fields || undecodable) as field)
            * case when is_stopped or btrim({fillers}) <> '' then 2 else 1 end >= {enough}
            or {last_field} = any(fields) and length(rtrim(raw)) < {last_start}  -- it ends early
    )

    update {findings} set found = {hidden}
    where {scope} and (load_id, record_number) in (table misaligned)
"""
