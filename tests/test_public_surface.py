"""Every public name has a line in `public_surface.txt`. Lines may be added, and never changed."""

import inspect
import json
import os
import runpy
from pathlib import Path

import typer

from clearday import api
from clearday.cli.main import build_app
from clearday.core import resources
from clearday.layouts import formats
from clearday.layouts.services import services
from clearday.settings import Settings
from tests.support.connections import airflow_hooks  # noqa: F401
from tests.support.pipeline import rows
from tests.support.samples import DAYS

PINNED = Path(__file__).with_name("public_surface.txt")


def commands(group=None, prefix=""):
    for own_name, command in (group or typer.main.get_command(build_app())).commands.items():
        name = prefix + own_name
        yield f"command {name}"
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} ")
        for parameter in command.params:
            for spelling in (*parameter.opts, *parameter.secondary_opts):
                yield f"command {name} {spelling}"


def settings():
    schema = Settings.model_json_schema()
    for section, model in {"Settings": schema, **schema["$defs"]}.items():
        yield from (f"setting {section}.{key}" for key in model["properties"])
    for service in services(None):
        assert Settings(calendar={service: {}}).calendar.by_service
        yield f"setting Calendars.{service}"


def fields():
    for name, format_ in formats().items():
        for layout in format_.details.values():
            names = (field.name for field in layout.fields.values() if field.column_type)
            yield from (f"field {name} {field}" for field in names)


def python_names():
    from clearday.airflow import dag, operators

    for module in (api, dag, operators):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"python {module.__name__}.{name}"
            yield from (f"python {module.__name__}.{name} {one}" for one in members(value))


def members(value):
    if inspect.isfunction(value):
        return list(inspect.signature(value).parameters)
    if ours := [one for one in value.__mro__ if one.__module__.startswith("clearday.airflow")]:
        return arguments(*ours) - arguments(value.__mro__[len(ours)]) - {"self", "kwargs"}
    return list(getattr(value, "__dataclass_fields__", ()))


def arguments(*classes):
    return {name for one in classes for name in inspect.signature(one.__init__).parameters}


def dags():
    from airflow.sdk import DAG

    for path in resources.DAGS.glob("*.py"):
        for dag in runpy.run_path(str(path)).values():
            if isinstance(dag, DAG):
                yield from (f"dag {dag.dag_id} task {task}" for task in dag.task_ids)
                yield from (f"dag {dag.dag_id} parameter {name}" for name in dag.params)


def mart_columns(warehouse):
    query = """
        select concat_ws(' ', 'mart', table_name, column_name, udt_name) as line
        from information_schema.columns where table_schema = 'marts' and table_name = any(%s)
    """
    return [row["line"] for row in rows(warehouse, query, resources.mart_names())]


def json_keys(clearday, warehouse):
    [trade] = rows(warehouse, "select * from marts.fct_trades order by trade_id limit 1")
    [item] = rows(
        warehouse,
        "select * from marts.fct_action_items where kind = 'loan_mismatch' order by 1 limit 1",
    )
    for command, *arguments in [
        ["check", DAYS / "first" / "nscc_03701_20261216.dat"],
        ["status"],
        ["items"],
        ["item show", item["action_item_id"]],
        ["trade", trade["transaction_id"]],
        ["record", trade["file_id"], trade["record_number"]],
    ]:
        printed = clearday(
            *command.split(), *arguments, "--json", exit_code=int(command == "check")
        ).stdout
        yield from (f"json {command} {path}" for path in key_paths(json.loads(printed)))


def key_paths(value, depth=3):
    for item in value if isinstance(value, list) else [value]:
        for key, inner in item.items() if isinstance(item, dict) and depth else ():
            yield key
            yield from (f"{key}.{path}" for path in key_paths(inner, depth - 1))


def test_no_public_name_goes_and_every_new_one_is_pinned(demo, clearday, airflow_hooks):  # noqa: F811
    current = {*commands(), *settings(), *fields(), *python_names(), *dags()}
    current |= {*mart_columns(demo), *json_keys(clearday, demo)}
    pinned = set(PINNED.read_text().splitlines())
    if os.environ.get("PIN_NEW_NAMES"):
        pinned |= current
        PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned)))

    assert pinned - current == set(), "A released name is gone."
    assert current - pinned == set(), "To make these public, run this test with PIN_NEW_NAMES=1."
