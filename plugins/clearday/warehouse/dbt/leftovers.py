"""Drops the tables and views of models that a release has renamed, removed or made anew."""

import json
from collections.abc import Collection

from psycopg import sql

from clearday.warehouse import state
from clearday.warehouse.database import Connection

_MADE = "relations that builds have made"

# Never by cascade: what a person's own view reads stays for as long as it does. Each round frees
# what the last one's views read. The macro `set_aside` gives the names that end in `__former`.
_DROPPING = """
    do $$
    declare
        leftover record;
        has_dropped boolean := true;
    begin
        while has_dropped loop
            has_dropped := false;
            for leftover in
                select
                    oid::regclass as name,
                    case relkind when 'v' then 'view' else 'table' end as kind
                from pg_class
                where relkind in ('r', 'v')
                    and relnamespace::regnamespace::text in ('intermediate', 'marts')
                    and (
                        relnamespace::regnamespace || '.' || relname = any({names}::text[])
                        or relname ~ '^_[0-9]+__former$'
                    )
            loop
                begin
                    execute format('drop %s %s', leftover.kind, leftover.name);
                    has_dropped := true;
                exception when dependent_objects_still_exist then null;
                end;
            end loop;
        end loop;
    end $$
"""


def dropping(connection: Connection, relations: Collection[str]) -> str:
    """The statement that drops all that builds have made but these."""
    names = sorted(_made(connection).difference(relations))
    return sql.SQL(_DROPPING).format(names=names).as_string(connection)


def remember(connection: Connection, relations: Collection[str], present: Collection[str]) -> None:
    made = _made(connection).union(relations).intersection(present)
    state.put(connection, _MADE, json.dumps(sorted(made)))


def _made(connection: Connection) -> set[str]:
    return set(json.loads(state.get(connection, _MADE) or "[]"))
