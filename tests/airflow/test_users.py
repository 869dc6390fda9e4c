"""Our rows in FAB's tables, beside those that FAB itself writes."""

import pytest
import sqlalchemy
from sqlalchemy.orm import Session

from clearday.airflow.environment import METADATA_SCHEMA
from clearday.airflow.users import Users
from clearday.core.people import Role
from tests.support.connections import airflow_hooks  # noqa: F401
from tests.support.pipeline import execute, rows

pytestmark = pytest.mark.usefixtures("airflow_hooks")


@pytest.fixture
def fab(warehouse):
    """FAB's models, and a session on its tables."""
    from airflow.providers.fab.auth_manager import models

    execute(warehouse, f"create schema {METADATA_SCHEMA}")
    engine = sqlalchemy.create_engine(warehouse.sqlalchemy_url(), poolclass=sqlalchemy.NullPool)
    with Session(engine.execution_options(schema_translate_map={None: METADATA_SCHEMA})) as session:
        models.User.metadata.create_all(session.connection())
        session.commit()
        yield models, session


def test_those_whom_airflow_adds_rank_as_on_the_desk_and_are_logged(warehouse, fab):
    models, session = fab
    users = Users(warehouse)
    users.provide_first()
    for name in ("Op", "User", "Public", None):
        names = dict.fromkeys(("username", "first_name", "last_name", "email"), str(name))
        session.add(models.User(**names, roles=[models.Role(name=name)] if name else []))
    session.commit()

    users.catch_up()

    assert dict(users.people()) == {"admin": Role.ADMIN, "Op": Role.APPROVER, "User": Role.ANALYST}
    added = rows(warehouse, "select subject from ledger.audit_log where action = 'add_user'")
    assert [row["subject"] for row in added] == ["Op", "User"]


def test_the_name_of_a_user_whom_airflow_has_renamed_is_free(warehouse, fab):
    models, session = fab
    users = Users(warehouse)
    users.add("pat", Role.ANALYST, "a password", "root")
    session.query(models.User).one().username = "patricia"
    session.commit()

    users.add("pat", Role.VIEWER, "another one", "root")

    assert dict(users.people()) == {"pat": Role.VIEWER, "patricia": Role.ANALYST}
