"""Superset's settings. It runs in Superset's environment, where Clearday cannot be imported."""

import logging
import os
import runpy
from hashlib import sha256
from pathlib import Path
from typing import Any

from flask import Flask, redirect, request
from superset import config as defaults
from superset.utils.log import AbstractEventLogger
from werkzeug import Response

_FOLDER = os.environ["SUPERSET_HOME"]


class _NoEventLog(AbstractEventLogger):  # type: ignore[misc]
    """Superset would write a row for each request, and SQLite takes one writer at a time."""

    def log(self, *_: Any, **__: Any) -> None:
        pass


def _adapt(app: Flask) -> None:
    people = runpy.run_path(str(Path(os.environ["SUPERSET_CONFIG_PATH"]).with_name("people.py")))
    people["follow"](app, Path(_FOLDER, "users.json"))

    @app.before_request
    def leave_welcome_page() -> Response | None:
        if request.path in ("/", "/superset/welcome/"):
            return redirect("/superset/dashboard/clearday-morning/")
        return None

    @app.before_request
    def fail_health_check() -> tuple[str, int] | None:
        if request.path == "/health" and not _reaches_warehouse():
            return "Superset cannot connect to the warehouse. Its log says why.", 503
        return None


def _reaches_warehouse() -> bool:
    """By the connection that the charts use."""
    from superset import db
    from superset.models.core import Database  # only once the app exists

    try:
        ours = db.session.query(Database).filter_by(database_name="Clearday").one()
        with ours.get_sqla_engine() as engine, engine.connect() as connection:
            connection.exec_driver_sql("select 1")
    except Exception as error:
        cause = str(error).partition("\n")[0]
        logging.getLogger("clearday").error("Cannot connect to the warehouse: %s", cause)
        return False
    return True


SQLALCHEMY_DATABASE_URI = f"sqlite:///{Path(_FOLDER, 'superset.db')}?timeout=30"
EVENT_LOGGER = _NoEventLog()
FLASK_APP_MUTATOR = _adapt
LOG_LEVEL = "WARNING"
# On every page it warns of an image that its own wheel lacks.
logging.getLogger("superset.views.base").setLevel(logging.ERROR)
# Browsers share cookies between ports, so two homes would sign each other out.
SESSION_COOKIE_NAME = f"clearday_{sha256(os.fsencode(_FOLDER)).hexdigest()[:8]}"

FEATURE_FLAGS = {
    "ENABLE_TEMPLATE_PROCESSING": True,
    # Draws the charts below the fold too, for printing and the browser's search.
    "DASHBOARD_VIRTUALIZATION": False,
    # Each page has tables of the rows behind its charts; a click on a chart filters them.
    "DRILL_BY": False,
    "DRILL_TO_DETAIL": False,
}

# Superset's own policy allows a tracking pixel, map tiles and fonts from other hosts.
TALISMAN_CONFIG = defaults.TALISMAN_CONFIG | {
    "content_security_policy": {
        "default-src": "'self'",
        "base-uri": "'self'",
        "img-src": ["'self'", "blob:", "data:"],
        "object-src": "'none'",
        "script-src": ["'self'", "'strict-dynamic'"],
        "style-src": ["'self'", "'unsafe-inline'"],
        "worker-src": ["'self'", "blob:"],
    }
}
ENABLE_CORS = False
FAB_API_SWAGGER_UI = False
