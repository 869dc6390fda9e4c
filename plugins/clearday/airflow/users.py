"""The people of the home's own Airflow, and so of its desk. Superset follows a copy of them.

They are rows of the FAB provider's tables, written here in one transaction with the audit log.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from werkzeug.security import check_password_hash, generate_password_hash

from clearday.airflow.environment import METADATA_SCHEMA, USER, login_password
from clearday.core.errors import UsageError
from clearday.core.home import write_atomically
from clearday.core.people import CLEARDAY, Person, Role
from clearday.ledger import audit
from clearday.warehouse import Connection, Warehouse, has_relation, scalar

SHORTEST_PASSWORD = 8
FAB_ROLES = {
    Role.VIEWER: "Viewer",
    Role.ANALYST: "Clearday analyst",
    Role.APPROVER: "Clearday approver",
    Role.ADMIN: "Admin",
}
"""The two of ours carry no right in Airflow itself, so everyone is a Viewer too."""
_ROLES = {name: role for role, name in FAB_ROLES.items()} | {
    "User": Role.ANALYST,
    "Op": Role.APPROVER,
}
"""With those that only Airflow's own pages give, as the desk ranks them."""

Account = dict[str, Any]


class Users:
    def __init__(self, warehouse: Warehouse) -> None:
        self._warehouse = warehouse

    def people(self) -> list[Person]:
        with self._warehouse.connect() as connection:
            accounts = _accounts(connection).items()
        return [Person(name, Role[one["role"].upper()]) for name, one in accounts if one["role"]]

    def has_password(self, name: str, password: str) -> bool:
        with self._warehouse.connect() as connection:
            hashed = _accounts(connection).get(name, _REMOVED)["password"]
        return bool(hashed) and check_password_hash(hashed, password)

    def add(self, name: str, role: Role, password: str, by: str) -> None:
        if not re.fullmatch(r"\w[\w.@'+-]{0,63}", name) or name.lower() == CLEARDAY:
            raise UsageError(
                f"A name has up to 64 letters, digits and signs of .@'+-_ and is not {CLEARDAY}."
            )
        with self._changing() as connection:
            if _active(connection, name):
                raise UsageError(f"There is a user {name} already.")
            _put(connection, name, role, _hashed(password))
            audit.record(connection, by, "add_user", name, f"As {role}.")

    def remove(self, name: str, by: str) -> None:
        """The row stays, as Airflow's records refer to it."""
        with self._changing() as connection:
            user_id, name = _existing(connection, name)
            connection.execute(_SET_PASSWORD, [None, False, user_id])
            audit.record(connection, by, "remove_user", name)

    def set_role(self, name: str, role: Role, by: str) -> None:
        with self._changing() as connection:
            user_id, name = _existing(connection, name)
            _set_role(connection, user_id, role)
            audit.record(connection, by, "change_role", name, f"To {role}.")

    def set_password(self, name: str, password: str, by: str) -> None:
        with self._changing() as connection:
            user_id, name = _existing(connection, name)
            connection.execute(_SET_PASSWORD, [_hashed(password), True, user_id])
            audit.record(connection, by, "change_password", name)

    def provide_first(self) -> None:
        with self._changing() as connection:
            if not _accounts(connection):
                _put(connection, USER, Role.ADMIN, _hashed(login_password(self._warehouse.home)))

    def has_first_password(self) -> bool:
        """Whether the first user still has the passwords that the home made up."""
        return bool(self._shared().get(USER, {}).get("is_first"))

    def catch_up(self) -> None:
        """For changes made on Airflow's own pages or with its commands."""
        with self._warehouse.home.lock("users"), self._warehouse.connect() as connection:
            if has_relation(connection, f"{METADATA_SCHEMA}.ab_user"):
                self._catch_up(connection)

    def _catch_up(self, connection: Connection) -> None:
        """Nothing tells who did it, so each entry names those who could have."""
        before = self._shared()
        for name, action in self._share(connection):
            accounts = (*before.items(), *self._shared().items())
            admins = sorted({login for login, one in accounts if one["role"] == str(Role.ADMIN)})
            said = "Done in Airflow itself."
            audit.record(connection, CLEARDAY, action, name, said, details={"admins": admins})

    @contextmanager
    def _changing(self) -> Iterator[Connection]:
        with self._warehouse.home.lock("users"), self._warehouse.connect() as connection:
            connection.execute(f"set search_path = {METADATA_SCHEMA}")
            self._catch_up(connection)
            with connection.transaction():
                yield connection
            self._share(connection)

    def _share(self, connection: Connection) -> list[tuple[str, audit.Act]]:
        """Brings Superset's copy up to date, and gives what has changed since the last."""
        before, changes = self._shared(), []
        accounts = dict.fromkeys(before, _REMOVED) | _accounts(connection)
        for name, account in accounts.items():
            changes += [(name, act) for act in _changes(before.get(name, _REMOVED), account)]
        if changes or accounts.keys() != before.keys():
            if hashed := accounts.get(USER, _REMOVED)["password"]:
                first = login_password(self._warehouse.home)
                accounts[USER]["is_first"] = check_password_hash(hashed, first)
            write_atomically(self._path, json.dumps(accounts).encode())
        return changes if before else []

    def _shared(self) -> dict[str, Account]:
        return dict(json.loads(self._path.read_bytes())) if self._path.exists() else {}

    @property
    def _path(self) -> Path:
        return self._warehouse.home.folder("superset") / "users.json"


_REMOVED: Account = {"role": None, "password": None}


def _changes(before: Account, after: Account) -> list[audit.Act]:
    if bool(before["role"]) != bool(after["role"]):
        return ["add_user" if after["role"] else "remove_user"]
    acts: dict[str, audit.Act] = {"role": "change_role", "password": "change_password"}
    return [act for key, act in acts.items() if before[key] != after[key]]


def _accounts(connection: Connection) -> dict[str, Account]:
    accounts = {}
    for name, is_active, hashed, names in connection.execute(_ACCOUNTS):
        roles = [_ROLES.get(known, Role.VIEWER) for known in names if known != "Public"]
        may_enter = is_active and roles
        accounts[name] = {"role": str(max(roles)), "password": hashed} if may_enter else _REMOVED
    return accounts


def _hashed(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= 1000 or not password.isprintable():
        raise UsageError(f"A password has {SHORTEST_PASSWORD} to 1,000 printable characters.")
    return generate_password_hash(password)


def _active(connection: Connection, name: str) -> tuple[int, str] | None:
    query = "select id, username from ab_user where lower(username) = lower(%s) and active"
    return connection.execute(query, [name]).fetchone()


def _existing(connection: Connection, name: str) -> tuple[int, str]:
    if found := _active(connection, name):
        return found
    raise UsageError(f"There is no user {name}.")


def _put(connection: Connection, name: str, role: Role, hashed: str) -> None:
    user_id = scalar(connection, "select id from ab_user where lower(username) = lower(%s)", [name])
    user_id = user_id or scalar(connection, _INSERT, {"name": name})
    connection.execute(_SET_PASSWORD, [hashed, True, user_id])
    _set_role(connection, user_id, role)


def _set_role(connection: Connection, user_id: int, role: Role) -> None:
    values = {"id": user_id, "roles": list({FAB_ROLES[Role.VIEWER], FAB_ROLES[role]})}
    for statement in _SET_ROLE:
        connection.execute(statement, values)


_ACCOUNTS = f"""
    select username, active, password, array(
        select name::text from {METADATA_SCHEMA}.ab_user_role
        inner join {METADATA_SCHEMA}.ab_role on ab_role.id = role_id
        where user_id = ab_user.id
    )
    from {METADATA_SCHEMA}.ab_user
    order by lower(username)
"""

# FAB wants an e-mail address that nobody else has, and leaves it to a user who is renamed.
_INSERT = """
    insert into ab_user (id, username, first_name, last_name, email, token_generation, created_on)
    select id, name, name, '', name || '.' || id || '@localhost', 0, now()
    from cast(%(name)s as text) as name, nextval('ab_user_id_seq') as id
    returning id
"""

# FAB ends every session and token of an earlier generation.
_SET_PASSWORD = """
    update ab_user
    set password = %s, active = %s, token_generation = token_generation + 1, changed_on = now()
    where id = %s
"""

_SET_ROLE = (
    "insert into ab_role (id, name) select nextval('ab_role_id_seq'), unnest(%(roles)s::text[]) "
    "on conflict do nothing",
    "delete from ab_user_role where user_id = %(id)s",
    "insert into ab_user_role (id, user_id, role_id) "
    "select nextval('ab_user_role_id_seq'), %(id)s, id from ab_role where name = any(%(roles)s)",
)
