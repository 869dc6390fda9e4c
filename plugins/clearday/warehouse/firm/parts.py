"""Copies the parts that a firm's models give to the tables from which the marts take them.

dbt makes those tables from the contracts (`create_firm_tables`), and their columns are all that
this module knows of a contract.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

import psycopg
from psycopg import errors, sql

from clearday.core.errors import CleardayError
from clearday.core.text import LONGEST_KEY, counted
from clearday.layouts.services import service_and_part, service_named
from clearday.warehouse.database import Connection, scalar
from clearday.warehouse.firm.files import ITEMS_PREFIX
from clearday.warehouse.firm.locating import database_cause

_KEY_OF_KIND = ("reference", "participant_id", "contra_id", "cusip")
_COLUMNS_OF_KIND = (
    *_KEY_OF_KIND,
    *("opened_on", "what_to_do", "service", "amount_at_stake", "deadline"),
    *("file_id", "record_number"),
)


class PartError(CleardayError):
    """A model breaks its part's contract."""


@dataclass(frozen=True)
class Part:
    """A model `SERVICE__PART`; or `action_items__KIND`, which gives items of one kind."""

    model: str
    name: str
    service: str

    @property
    def table(self) -> str:
        return table_of(self.name)

    @property
    def kind(self) -> str | None:
        found = re.fullmatch(f"{ITEMS_PREFIX}(.*)", self.model)
        return f"firm_{found[1]}" if found else None

    @property
    def id_prefix(self) -> str:
        """Clearday's own ids have none."""
        return "firm-" if self.kind else f"firm-{self.service.lower()}-"

    @property
    def title(self) -> str:
        return "action items" if self.name == "items" else self.name.replace("_", " ")

    @property
    def noun(self) -> str:
        return "item" if self.name == "items" else "row"

    @property
    def a_row(self) -> str:
        return "An item" if self.name == "items" else "A row"


def table_of(part: str) -> str:
    return f"intermediate.firm_{part}"


def part_names(connection: Connection) -> list[str]:
    query = """
        select substr(relname, 6) from pg_class
        inner join pg_attribute on attrelid = pg_class.oid and attname = 'model'
        where relnamespace = to_regnamespace('intermediate') and relkind = 'r'
            and starts_with(relname, 'firm_')
    """
    return [name for (name,) in connection.execute(query)]


def parts_among(
    connection: Connection, models: Iterable[str], services: Collection[str] = ()
) -> dict[str, Part]:
    """By model. Items come first, as other parts name them. `services` have the spellings."""
    names, found = part_names(connection), []
    for model in models:
        if model.startswith(ITEMS_PREFIX):
            found.append(Part(model, "items", "Firm"))
        elif (named := service_and_part(model)) and named[1] in names:
            found.append(Part(model, named[1], service_named(named[0], services) or named[0]))
    return {part.model: part for part in sorted(found, key=lambda part: part.name != "items")}


def copy_all(
    connection: Connection, parts: Mapping[str, Part], sound: Mapping[str, str], build_id: int
) -> tuple[dict[str, str], list[Part]]:
    """In one commit. `sound` has the relations of the models that ran and passed their tests.

    Gives what is wrong with their rows, by model; and the parts that keep their last rows.
    """
    faults, failed = {}, []
    with connection.transaction():
        # Nothing could ever close the items of a model that was removed.
        for table in [*map(table_of, part_names(connection)), _COPIED]:
            connection.execute(f"delete from {table} where model <> all(%s::text[])", [[*parts]])
        for model, part in parts.items():
            has_failed = model not in sound
            try:
                if not has_failed and (fault := _replace(connection, part, sound[model])):
                    faults[model] = fault
            except PartError as error:
                faults[model], has_failed = str(error), True
            connection.execute(_NOTE_COPIED, [model, build_id, has_failed])
            failed += [part] * has_failed
    return faults, failed


def _replace(connection: Connection, part: Part, relation: str) -> str | None:
    """All of a model's rows, or none. Only one whose reference is too long is left out alone, and
    then this says so."""
    try:
        with connection.transaction():
            values = values_of(connection, part, relation)
            is_too_long = f"length({values.get('reference', 'null::text')}) > {LONGEST_KEY}"
            connection.execute(f"delete from {part.table} where model = %s", [part.model])
            connection.execute(
                f"insert into {part.table} ({', '.join(values)}) "
                f"select {', '.join(values.values())} from {relation} as given "
                f"where ({is_too_long}) is not true; analyze {part.table}"
            )
            if "kind" in values:
                _require_own_kinds(connection, part)
            count = scalar(connection, f"select count(*) from {relation} given where {is_too_long}")
    except errors.UniqueViolation:
        key = ", ".join(_KEY_OF_KIND) if part.kind else _UNIQUE.get(part.name)
        raise PartError(f"Two {part.noun}s have the same {key}. Each needs its own.") from None
    except errors.NotNullViolation as error:
        raise PartError(f"{part.a_row} has no {error.diag.column_name}.") from None
    except errors.CheckViolation as error:
        raise PartError(f"{part.a_row}'s {error.diag.constraint_name}.") from None
    except (psycopg.ProgrammingError, psycopg.DataError, errors.ProgramLimitExceeded) as error:
        raise PartError(f"Its rows cannot be made {part.name}. {database_cause(error)}") from None
    if count:
        return (
            f"Left out {counted(count, part.noun)} with a reference over {LONGEST_KEY} characters."
        )
    return None


def values_of(connection: Connection, part: Part, relation: str) -> dict[str, str]:
    """SQL for each column of the part's table, from the relation as `given`."""
    contract = {
        name: (type_, is_required)
        for name, type_, is_required in connection.execute(_CONTRACT, [part.table])
        if not part.kind or name in _COLUMNS_OF_KIND
    }
    described = connection.execute(f"table {relation} limit 0").description or ()
    present = {column.name for column in described}
    required = [name for name, (_, is_required) in contract.items() if is_required]
    _require_columns(part, present, [name for name in required if name != "service"], contract)

    values = {name: f"given.{name}::{contract[name][0]}" for name in contract if name in present}
    values["model"] = sql.quote(part.model)
    if "service" in contract:
        values["service"] = f"coalesce({values.get('service', 'null')}, {sql.quote(part.service)})"
    if "file_id" in values and ("file_name" in contract or part.kind):
        values["file_name"] = _FILE_NAME.format(values["file_id"])
    if "amount_at_stake" in values:
        values["amount_at_stake"] = f"abs({values['amount_at_stake']})"
    for name in values.keys() & {"action_item_id", "merged_into", "first_item_id"}:
        own_id = _item_id(part, values[name])
        # Another part may also name an item of Clearday's, by its id.
        values[name] = own_id if part.name == "items" else _IF_OWN.format(own_id, values[name])
    if part.kind:
        values["kind"] = f"{sql.quote(part.kind)}::text"
        key = ", ".join(values.get(name, "null") for name in ("kind", *_KEY_OF_KIND))
        values["action_item_id"] = _item_id(part, f"json_build_array({key})::text")
    return values


def _item_id(part: Part, key: str) -> str:
    digest = f"encode(sha256(convert_to({key}, 'utf8')), 'hex')"
    return f"{sql.quote(part.id_prefix)} || left({digest}, 16)"


def _require_columns(
    part: Part, present: set[str], required: list[str], known: Collection[str]
) -> None:
    if missing := [name for name in required if name not in present]:
        raise PartError(f"A model of {part.title} needs the column {' and '.join(missing)}.")
    absent = [name for name in known if name not in present]
    for name in sorted(present.difference(known)):
        if meant := get_close_matches(name, absent, n=1, cutoff=0.8) or [
            each for each in absent if each.startswith(f"{name}_")
        ]:
            raise PartError(
                f"{part.a_row} has no column {name}. Call it {meant[0]}, or leave it out."
            )


def _require_own_kinds(connection: Connection, part: Part) -> None:
    if kind := scalar(connection, _TAKEN_KIND.format(part.table), [part.model]):
        raise PartError(f"{kind} is one of Clearday's kinds of item. Give yours another name.")


_COPIED = "intermediate.copied_firm_models"
_UNIQUE = {"items": "action_item_id", "kinds": "kind"}
_FILE_NAME = "(select file_name from ledger.receipts where file_id = {})"
_IF_OWN = (
    f"coalesce((select action_item_id from {table_of('items')} where action_item_id = {{}}), {{}})"
)

_NOTE_COPIED = f"""
    insert into {_COPIED} values (%s, %s, %s) on conflict (model)
    do update set build_id = excluded.build_id, has_failed = excluded.has_failed
"""

_CONTRACT = """
    select attname, format_type(atttypid, atttypmod), attnotnull and not atthasdef
    from pg_attribute
    where attrelid = %s::regclass and attnum > 0 and not attisdropped and attname <> 'model'
    order by attnum
"""

_TAKEN_KIND = f"""
    select min(kind) from {{}}
    where model = %s and kind in (
        select kind from intermediate.item_kinds except all select kind from {table_of("kinds")}
    )
"""
