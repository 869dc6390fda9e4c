"""Copies the rows of a firm's `action_items__` models to where the register takes them from."""

from collections.abc import Collection
from difflib import get_close_matches

import psycopg
from psycopg import errors, sql

from clearday.core.errors import CleardayError
from clearday.core.text import LONGEST_KEY, counted
from clearday.warehouse.database import Connection, scalar
from clearday.warehouse.firm.files import ITEMS_PREFIX
from clearday.warehouse.firm.locating import database_cause

TABLE = "intermediate.firm_action_items"

_REQUIRED = {"reference": "text", "opened_on": "date", "what_to_do": "text"}
_OPTIONAL = {
    "service": "text",
    "participant_id": "text",
    "contra_id": "text",
    "cusip": "text",
    "amount_at_stake": "numeric",
    "deadline": "date",
    "file_id": "integer",
    "record_number": "integer",
}
_KEY = "reference, participant_id, contra_id, cusip"
_DIGEST = f"encode(sha256(convert_to(json_build_array(kind, {_KEY})::text, 'utf8')), 'hex')"

# Clearday's own ids have no prefix, and none of its kinds has this one.
_COPY = f"""
    insert into {TABLE} (
        action_item_id, kind, service, amount_at_stake,
        {_KEY}, opened_on, deadline, what_to_do, file_id, record_number
    )
    select
        'firm-' || left({_DIGEST}, 16), kind, coalesce(service, 'Firm'), abs(amount_at_stake),
        {_KEY}, opened_on, deadline, what_to_do, file_id, record_number
    from (select {{kind}}::text as kind, {{columns}} from {{relation}}) as items
    where reference is null or length(reference) <= {LONGEST_KEY}
"""
_TOO_LONG = f"select count(*) from {{}} where length(reference::text) > {LONGEST_KEY}"


class ItemsError(CleardayError):
    """A model's rows are no action items."""


def replace(connection: Connection, model: str, relation: str) -> None:
    """All of one model's, or none. Only a row whose reference is too long is rejected alone."""
    try:
        with connection.transaction():
            connection.execute(f"delete from {TABLE} where kind = %s", [kind_of(model)])
            connection.execute(
                sql.SQL(_COPY).format(
                    kind=kind_of(model),
                    columns=columns_of(connection, relation),
                    relation=sql.SQL(relation),
                )
            )
    except errors.UniqueViolation:
        raise ItemsError(f"Two items have the same {_KEY}. Each needs its own.") from None
    except errors.NotNullViolation as error:
        raise ItemsError(f"An item has no {error.diag.column_name}.") from None
    except errors.CheckViolation as error:
        raise ItemsError(f"An item's {error.diag.constraint_name} is out of range.") from None
    except (psycopg.ProgrammingError, psycopg.DataError) as error:
        raise ItemsError(f"Its rows cannot be made items. {database_cause(error)}") from None


def rejected_rows(connection: Connection, relation: str) -> str | None:
    """Says what `replace` has left out, if anything."""
    if count := scalar(connection, sql.SQL(_TOO_LONG).format(sql.SQL(relation))):
        return f"Left out {counted(count, 'item')} with a reference over {LONGEST_KEY} characters."
    return None


def keep_only(connection: Connection, models: Collection[str]) -> None:
    """Nothing could ever close the items of a model that was removed."""
    kinds = [kind_of(model) for model in models if model.startswith(ITEMS_PREFIX)]
    connection.execute(f"delete from {TABLE} where kind <> all(%s::text[])", [kinds])


def kind_of(model: str) -> str:
    return f"firm_{model.removeprefix(ITEMS_PREFIX)}"


def columns_of(connection: Connection, relation: str) -> sql.SQL:
    described = connection.execute(sql.SQL(f"table {relation} limit 0")).description or ()
    present = {column.name for column in described}
    if missing := [name for name in _REQUIRED if name not in present]:
        raise ItemsError(f"A model of action items needs the column {' and '.join(missing)}.")
    for name in sorted(present - _REQUIRED.keys() - _OPTIONAL.keys()):
        if meant := get_close_matches(name, _OPTIONAL.keys() - present, n=1, cutoff=0.8) or [
            each for each in _OPTIONAL if each not in present and each.startswith(f"{name}_")
        ]:
            raise ItemsError(f"An item has no column {name}. Call it {meant[0]}, or leave it out.")
    return sql.SQL(
        ", ".join(
            f"{name if name in present else 'null'}::{type_} as {name}"
            for name, type_ in (_REQUIRED | _OPTIONAL).items()
        )
    )
