"""The `clearday` command: the list of commands, and how errors end one."""

import atexit
import gc
import os
import sys
from collections.abc import Collection
from importlib import import_module, metadata
from typing import Annotated

import typer

from clearday.core.errors import CleardayError, describe, unwrapped
from clearday.core.text import visible

GARBAGE_THRESHOLDS = (200_000, 20, 20)
COMMANDS = {
    "Load": ("demo", "run", "simulate"),
    "Work on one file": ("read", "check", "write", "summary", "rejects"),
    "Work the list": ("items", "item", "request", "alert"),
    "Look": ("status", "trade", "record", "sql", "report", "data-docs", "export"),
    "Correct": ("adjust", "withdraw", "replay", "verify", "backup", "restore", "adopt"),
    "Operate": (
        "init",
        "doctor",
        "extensions",
        "up",
        "down",
        "user",
        "test-alert",
        "connection",
        "dashboards",
        "airflow",
    ),
    "Extend": ("dbt", "suites"),
}
"""By panel of the help. `test-alert` is the function `test_alert` of `commands/test_alert.py`."""


def build_app(only: Collection[str] = ()) -> typer.Typer:
    app = typer.Typer(
        help="The open clearing-data warehouse for US broker-dealers.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback()(_options)
    for panel, names in COMMANDS.items():
        for name in names:
            if name in only or not only:
                function = name.replace("-", "_")
                module = import_module(f"clearday.cli.commands.{function}")
                command, settings = (
                    getattr(module, function),
                    getattr(module, "CONTEXT_SETTINGS", None),
                )
                if isinstance(command, typer.Typer):
                    app.add_typer(command, name=name, rich_help_panel=panel, no_args_is_help=True)
                else:
                    app.command(name, rich_help_panel=panel, context_settings=settings)(command)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"clearday {metadata.version('clearday')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version)
    ] = False,
) -> None:
    pass


def main() -> None:
    # The frameworks make millions of lasting objects as they import. Searching those for garbage,
    # again and again and once more at exit, would take a quarter of a small run.
    gc.set_threshold(*GARBAGE_THRESHOLDS)
    atexit.register(gc.freeze)
    # Importing only the command that was called keeps the quick ones quick.
    called = {name for names in COMMANDS.values() for name in names} & set(sys.argv[1:2])
    try:
        build_app(called)(prog_name="clearday")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except CleardayError as error:
        _fail(str(error), error.exit_code)
    except Exception as error:
        if not _is_outside_our_control(error):
            raise
        _fail(describe(error), 1)


def _is_outside_our_control(error: Exception) -> bool:
    """A full disk or a lost database, as opposed to a bug, whose traceback is worth having."""
    from psycopg import OperationalError
    from psycopg.errors import InsufficientPrivilege

    return isinstance(unwrapped(error), OSError | OperationalError | InsufficientPrivilege)


def _fail(message: str, exit_code: int) -> None:
    print("clearday:", "\n".join(map(visible, message.split("\n"))), file=sys.stderr)
    sys.exit(exit_code)
