"""A firm's own files in a test's home."""

import shutil
from pathlib import Path

from clearday.alerts import notify
from clearday.settings import Settings
from tests.support.pipeline import rows

EXAMPLES = Path(__file__).parents[2] / "examples" / "extensions"


def put(warehouse, files):
    """Takes texts or bytes by their path in `extensions/`. None removes a file."""
    for name, content in files.items():
        path = warehouse.home.extensions / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            path.unlink()
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)


def put_examples(home):
    shutil.copytree(EXAMPLES, home.extensions)


def located(problems):
    return {problem.path.name: (problem.line, problem.cause) for problem in problems}


def values(warehouse, query):
    return [tuple(row.values()) for row in rows(warehouse, query)]


def alerts(warehouse, kind):
    """The open ones' titles and details, after the step that finds them."""
    notify(warehouse, Settings(), None, {})
    query = f"select title, detail from ledger.alerts where kind = '{kind}' and closed_at is null"
    return dict(values(warehouse, query))
