"""Keeps Superset's users as `users.json` has them, and ends the sessions of a changed password.

It runs in Superset's environment.
"""

import json
import secrets
import threading
from hashlib import sha256
from pathlib import Path
from typing import Any

from flask import Flask, g, session
from flask_login import current_user, logout_user, user_logged_in

ROLES = {
    "viewer": "Clearday viewer",
    "analyst": "Alpha",
    "approver": "Alpha",
    "admin": "Admin",
}
_SIGNED_IN_WITH = "signed_in_with"


def follow(app: Flask, path: Path) -> None:
    manager = app.appbuilder.sm  # type: ignore[attr-defined]
    lock, followed = threading.Lock(), [b""]

    def catch_up() -> None:
        with lock:
            if path.exists() and (content := path.read_bytes()) != followed[0]:
                for name, account in json.loads(content).items():
                    _put(manager, name, account)
                followed[0] = content
        if "_user_id" in session and session.get(_SIGNED_IN_WITH) != _stamp(current_user):
            logout_user()
            session.clear()
            g.user = current_user

    app.before_request_funcs.setdefault(None, []).insert(0, catch_up)

    @user_logged_in.connect_via(app)  # type: ignore[untyped-decorator]
    def stamp_session(_: Flask, user: Any) -> None:
        session[_SIGNED_IN_WITH] = _stamp(user)

    @manager.jwt_manager.additional_claims_loader  # type: ignore[untyped-decorator]
    def stamp_token(user_id: str) -> dict[str, str]:
        return {_SIGNED_IN_WITH: _stamp(manager.get_user_by_id(int(user_id)))}

    @manager.jwt_manager.token_in_blocklist_loader  # type: ignore[untyped-decorator]
    def is_outdated(_: object, token: dict[str, Any]) -> bool:
        return token.get(_SIGNED_IN_WITH) != _stamp(manager.get_user_by_id(int(token["sub"])))


def _stamp(user: Any) -> str:
    return sha256(str(getattr(user, "password", None)).encode()).hexdigest()


def _put(manager: Any, name: str, account: dict[str, Any]) -> None:
    role = account["role"] and manager.find_role(ROLES[account["role"]])
    user = manager.find_user(name)
    if role and not user:
        user = manager.add_user(name, name, "", f"{name}@localhost", role, secrets.token_hex())
    if user:
        user.active, user.roles = bool(role), [role] if role else []
        if not account.get("is_first"):  # then Superset has a first password of its own
            user.password = account["password"]
        manager.session.commit()
