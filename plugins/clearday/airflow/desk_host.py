"""What the desk needs of Airflow: who is signed in, the warehouse, and a run."""

import logging
import os
from dataclasses import replace
from functools import cached_property
from typing import Any

from airflow.api_fastapi.app import get_auth_manager
from airflow.api_fastapi.auth.managers.models.resource_details import DagAccessEntity, DagDetails
from airflow.api_fastapi.core_api.security import bearer_scheme, get_user
from airflow.configuration import conf
from fastapi import HTTPException, Request
from fastapi.concurrency import run_in_threadpool

from clearday.airflow.environment import METADATA_SCHEMA
from clearday.airflow.hooks.pgp import pgp_key_source
from clearday.airflow.hooks.warehouse import warehouse_conninfo
from clearday.airflow.users import FAB_ROLES, Users
from clearday.core.people import Person, Role
from clearday.desk.host import Host
from clearday.reading.model import PgpKeySource
from clearday.warehouse import Warehouse, open_warehouse

_DAG_ID = os.environ.get("CLEARDAY_DAG_ID") or "clearday"
_log = logging.getLogger(__name__)


class AirflowHost(Host):
    async def person(self, request: Request) -> Person | None:
        try:
            user = await get_user(request, None, await bearer_scheme(request))
        except HTTPException:
            return None
        if getattr(user, "is_anonymous", False):  # a public role is no login
            return None
        if role := await run_in_threadpool(_role, user):
            return Person(user.get_name(), role)
        raise HTTPException(403, f"Your Airflow user may not see the DAG {_DAG_ID}.")

    def login_address(self, wanted: str) -> str:
        return get_auth_manager().get_url_login(next_url=wanted)

    def warehouse(self) -> Warehouse:
        return replace(self._opened)  # which reads the firm's formats afresh

    def users(self) -> Users | None:
        is_own = METADATA_SCHEMA in conf.get("database", "sql_alchemy_conn")
        return Users(self._opened) if is_own else None

    def pgp_keys(self, connection_id: str | None) -> PgpKeySource | None:
        return pgp_key_source(connection_id)

    def run_soon(self, by: str) -> None:
        from airflow.api.common.trigger_dag import trigger_dag
        from airflow.utils.types import DagRunTriggeredByType

        try:
            trigger_dag(
                _DAG_ID,
                conf={"paths": [], "unattended": True},
                triggered_by=DagRunTriggeredByType.UI,
                triggering_user_name=by,
            )
        except Exception:  # the wish is in the ledger, and the next poll grants it
            _log.exception("Could not start a run of %s", _DAG_ID)

    @cached_property
    def _opened(self) -> Warehouse:
        conn_id = os.environ.get("CLEARDAY_WAREHOUSE_CONN_ID")
        return open_warehouse(url=warehouse_conninfo(conn_id) if conn_id else None)


def _role(user: Any) -> Role | None:
    """By the name of a FAB role, else by what any auth manager lets a Viewer, User and Op do."""
    names = {role.name for role in getattr(user, "roles", ())}
    for role in (Role.ADMIN, Role.APPROVER):
        if FAB_ROLES[role] in names:
            return role
    manager, dag = get_auth_manager(), DagDetails(id=_DAG_ID)
    if manager.is_authorized_dag(
        method="POST", access_entity=DagAccessEntity.RUN, details=dag, user=user
    ):
        may_operate = manager.is_authorized_connection(method="PUT", user=user)
        return Role.APPROVER if may_operate else Role.ANALYST
    if FAB_ROLES[Role.ANALYST] in names:
        return Role.ANALYST
    return Role.VIEWER if manager.is_authorized_dag(method="GET", details=dag, user=user) else None
