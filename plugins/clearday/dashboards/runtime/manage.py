"""Superset's set-up in one process, where its own commands would start it four times.

It runs in Superset's environment. Standard input is JSON: null to prepare the metadata only,
or the login and the bundle to put there.
"""

import json
import os
import re
import sys
from pathlib import Path

import flask_migrate
import yaml
from flask import g
from superset import appbuilder, db, security_manager
from superset.app import create_app
from werkzeug.security import check_password_hash, generate_password_hash

_CHANGES = re.compile("write|add|edit|delete|save|import|upload|tag|bulk|set_|password")
_OWN_STATE = ("DashboardFilterStateRestApi", "DashboardPermalinkRestApi")


def migrate() -> None:
    flask_migrate.upgrade()
    appbuilder.add_permissions(update_perms=True)
    security_manager.sync_role_definitions()


def sign_in(user: str, password: str) -> None:
    g.user = security_manager.find_user(user) or security_manager.add_user(
        user,
        "Clearday",
        "Admin",
        f"{user}@localhost",
        security_manager.find_role("Admin"),
        password,
    )
    people = Path(os.environ["SUPERSET_HOME"], "users.json")
    account = json.loads(people.read_bytes()).get(user) if people.exists() else None
    is_first = not account or account.get("is_first")
    # Even the same password, hashed anew, would end the sessions.
    if is_first and not check_password_hash(g.user.password or "", password):
        g.user.password = generate_password_hash(password)


def provide_viewer_role() -> None:
    """Gamma's rights, which reach no data, but for those that change anything; and all the data."""
    role = security_manager.add_role("Clearday viewer")
    role.permissions = [
        right
        for right in security_manager.find_role("Gamma").permissions
        if right.view_menu.name in _OWN_STATE or not _CHANGES.search(right.permission.name)
    ] + [security_manager.find_permission_view_menu(*["all_datasource_access"] * 2)]


def import_bundle(files: dict[str, str]) -> None:
    # Superset's models can be imported only once its app exists.
    from superset.commands.importers.v1.assets import ImportAssetsCommand
    from superset.connectors.sqla.models import SqlaTable
    from superset.models.dashboard import Dashboard
    from superset.models.slice import Slice

    metadata = yaml.safe_load(files.pop("metadata.yaml")) | {"type": "assets"}
    ImportAssetsCommand(files | {"metadata.yaml": yaml.safe_dump(metadata)}).run()

    current = {yaml.safe_load(text)["uuid"] for text in files.values()}
    for model in (Dashboard, Slice, SqlaTable):
        for one in db.session.query(model).filter_by(is_managed_externally=True).all():
            has_users_charts = model is SqlaTable and one.slices
            if str(one.uuid) not in current and not has_users_charts:
                db.session.delete(one)
        db.session.commit()


def main() -> None:
    wanted = json.load(sys.stdin)
    app = create_app()
    with app.app_context():
        if not app._is_database_up_to_date():
            migrate()
        if wanted:
            sign_in(wanted["user"], wanted["password"])
            provide_viewer_role()
            import_bundle(wanted["files"])
        db.session.commit()


if __name__ == "__main__":
    main()
