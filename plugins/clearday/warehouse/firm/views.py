"""The views that a firm's models have made. They hold no data, so they give way to a change.

PostgreSQL will not drop or retype what a view reads. The next build of the firm's models makes the
view again. A view that a person made is never dropped.
"""

import json
import re
from collections.abc import Callable, Collection

from psycopg import sql
from psycopg.errors import DependentObjectsStillExist, FeatureNotSupported

from clearday.core.errors import unwrapped
from clearday.warehouse import state
from clearday.warehouse.database import Connection

_BUILT = "firm's relations"


def remember(connection: Connection, relations: Collection[str]) -> None:
    """Takes names that are quoted and have their schema."""
    state.put(connection, _BUILT, json.dumps(sorted({*_remembered(connection), *relations})))


def present(connection: Connection) -> list[str]:
    query = "select name from unnest(%s::text[]) as name where to_regclass(name) is not null"
    return [name for (name,) in connection.execute(query, [_remembered(connection)])]


def dropping_those_in_the_way(
    connection: Connection, change: Callable[[], object], spared: Collection[str] = ()
) -> None:
    """All or nothing."""
    gone = set(spared)
    with connection.transaction():
        while True:
            try:
                with connection.transaction():
                    change()
                    return
            except Exception as error:
                cause = unwrapped(error)
                if not isinstance(cause, DependentObjectsStillExist | FeatureNotSupported):
                    raise
                named = _named_in(connection, cause.diag.message_detail or "")
                if not (in_the_way := sorted(named.keys() - gone)):
                    raise
                gone.add(in_the_way[0])
                _drop(connection, named[in_the_way[0]], in_the_way[0], gone)


def _drop(connection: Connection, kind: str, name: str, spared: Collection[str]) -> None:
    statement = sql.SQL(f"drop {kind} if exists {name}")
    dropping_those_in_the_way(connection, lambda: connection.execute(statement), spared)


def _named_in(connection: Connection, detail: str) -> dict[str, str]:
    """Their kinds by name. In any language, the server spells a name as `regclass` does."""
    views = connection.execute(
        "select oid::regclass::text, "
        "case relkind when 'v' then 'view' else 'materialized view' end "
        "from pg_class where relkind in ('v', 'm') "
        "and oid in (select to_regclass(name) from unnest(%s::text[]) as name)",
        [_remembered(connection)],
    )
    return {
        name: kind for name, kind in views if re.search(rf"(?<!\S){re.escape(name)}(?!\S)", detail)
    }


def _remembered(connection: Connection) -> list[str]:
    return list(json.loads(state.get(connection, _BUILT) or "[]"))
