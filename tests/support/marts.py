"""What the marts hold, in a form that can be compared."""

import shutil
from collections import Counter

from psycopg import sql

from clearday.core.resources import DBT_PROJECT, is_mart
from clearday.pipeline.build import build
from clearday.settings import Settings
from tests.support.files import SIMULATED_SERVICES

ABOUT_THE_PAST = ["fct_builds", "fct_item_closings", "fct_item_events", "fct_audit_log"]
# Those that simulated files can fill.
SIMULATED_MARTS = sorted(
    path.stem
    for service in ("shared", *SIMULATED_SERVICES)
    for path in DBT_PROJECT.glob(f"models/{service}/marts/**/*.sql")
    if is_mart(path.stem)
)

_COLUMNS = """
    select table_name, array_agg(column_name::text order by column_name)
    from information_schema.columns
    where table_schema = 'marts' and table_name <> all(%s) and column_name !~ %s
    group by table_name
"""


def mart_contents(warehouse, without_columns="^$"):
    """Each mart's rows, as text so that a decimal's scale counts too."""
    contents = {}
    with warehouse.connect() as connection:
        for mart, columns in connection.execute(
            _COLUMNS, [ABOUT_THE_PAST, without_columns]
        ).fetchall():
            query = sql.SQL("select row({})::text from {}").format(
                sql.SQL(", ").join(map(sql.Identifier, columns)), sql.Identifier("marts", mart)
            )
            contents[mart] = Counter(row for (row,) in connection.execute(query))
    return contents


def differences(left, right):
    """For each mart that differs, the rows that only one side has."""
    assert left.keys() == right.keys()
    return {
        mart: (sorted(left[mart] - right[mart]), sorted(right[mart] - left[mart]))
        for mart in left
        if left[mart] != right[mart]
    }


def assert_equals_full_rebuild(warehouse, settings=None):
    before = mart_contents(warehouse)
    build(warehouse, settings or Settings(), full=True)
    assert differences(before, mart_contents(warehouse)) == {}


def editable_project(folder, monkeypatch):
    """A copy of the dbt project, which builds in this process then use."""
    project = shutil.copytree(DBT_PROJECT, folder / "project")
    monkeypatch.setattr("clearday.core.resources.DBT_PROJECT", project)
    return project


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))
