"""Tells the records whose bytes have shifted, so that any field may hold another's value.

That may be a customer's account. On a suspicion, none of the record is shown. On evidence, an edit
rejects it too, since the marts would show its fields.
"""

from collections.abc import Iterable

from psycopg import sql

from clearday.layouts import Edition, Field, Layout
from clearday.quality.edits.declarations import Subject
from clearday.quality.privacy import MISALIGNED, private_fields
from clearday.quality.sql import check_digits
from clearday.warehouse import Connection
from clearday.warehouse.areas import Area

_FIELDS_AT_FAULT = 4
"""So many tell of a shift. In a record that is irregular as a whole, half as many do."""
_ENOUGH_LANDMARKS = 3
"""Fields after the account that a shift would spoil. With fewer, a sound record may have none."""
_FULL_WIDTH_NUMBERS = ("int", "implied", "zoned", "point_decimal")


def is_shifted(layout: Layout) -> str:
    """SQL: the fillers that hold data are many, or outnumber the landmarks that are in place."""
    if not (account := _first_account(layout)):
        return "false"
    in_fillers = _holding_data(field for field in layout.main if field.kind == "filler")
    after = [field for field in layout.main if field.start > account.start]
    landmarks = [f"{field.name} is not null" for field in after if _has_fixed_shape(field)]
    landmarks += [check_digits.is_cusip(f.name) for f in after if f.name == "cusip"]
    if len(landmarks) < _ENOUGH_LANDMARKS:
        return f"{in_fillers} >= {_FIELDS_AT_FAULT}"
    in_place = " + ".join(f"(({landmark}) is true)::int" for landmark in landmarks)
    in_reserved = _holding_data(field for field in after if field.kind == "reserved")
    # In this order, a sound record costs only a look at two columns.
    return f"""case
        when ({" or ".join(landmarks)}) is not true then {in_fillers} + {in_reserved} > 0
        when undecodable is not null then {in_fillers} > least({in_place}, {_FIELDS_AT_FAULT - 1})
    end"""


def _first_account(layout: Layout) -> Field | None:
    return next((field for field in layout.main if field.kind == "account"), None)


def _has_fixed_shape(field: Field) -> bool:
    return field.column_type == "date" or (field.kind in _FULL_WIDTH_NUMBERS and field.width >= 6)


def _holding_data(fillers: Iterable[Field]) -> str:
    # Programs pad with zeros, and CBRS returns asterisks for what it rejects.
    each = (f"(btrim(substr(raw, {f.start}, {f.width}), ' 0*') <> '')::int" for f in fillers)
    return " + ".join(["0", *each])


def suspects(area: Area, layout: Layout, subjects: Iterable[Subject], scope: str) -> str:
    """A query for the load and number of each record that may have shifted, once validated."""
    fillers = (field for field in layout.main if field.column_type is None)
    stopping = [edit.id for subject in subjects for edit in subject.edits if edit.stops]
    last = [field for field in layout.main if field.column_type][-1]
    return _SUSPECTS.format(
        findings=area.findings.as_string(),
        table=area.table(layout).as_string(),
        scope=scope,
        layout=sql.quote(layout.name),
        stopping=sql.quote(stopping),
        fillers=" || ".join(["''", *(f"substr(raw, {f.start}, {f.width})" for f in fillers)]),
        enough=_FIELDS_AT_FAULT,
        last_field=sql.quote(last.name),
        last_start=last.start,
        before_account=account.start - 1 if (account := _first_account(layout)) else 0,
        is_shifted=is_shifted(layout),
    )


def hide_misaligned(
    connection: Connection,
    area: Area,
    edition: Edition,
    layout: Layout,
    subjects: Iterable[Subject],
    scope: str,
) -> None:
    """After its findings are written. Whatever shows a record or quotes it goes by them."""
    if private_fields(layout, edition):
        shifted = suspects(area, layout, subjects, scope)
        connection.execute(f"""
            update {area.findings.as_string()} set found = {sql.quote(MISALIGNED)}
            where {scope} and (load_id, record_number) in ({shifted})
        """)


# A finding counts once, as one mistake may fail an edit that compares many fields.
# An edit that stops the others leaves only what could not be decoded to count.
_SUSPECTS = """
    select load_id, record_number
    from (
        select load_id, record_number, array_agg(fields[1]) as fields,
            bool_or(rule = any({stopping}::text[])) as is_stopped
        from {findings}
        where {scope} and record_type = {layout} and outcome <> 'normalise'
        group by load_id, record_number
    ) as faults
    inner join (select * from {table} where {scope}) as records using (load_id, record_number)
    where (select count(distinct field) from unnest(fields || undecodable) as field)
        * case when is_stopped or btrim({fillers}) <> '' then 2 else 1 end >= {enough}
        or {last_field} = any(fields) and length(rtrim(raw)) < {last_start}  -- it ends early
        or length(rtrim(raw)) < {before_account}
        or {is_shifted}
"""
