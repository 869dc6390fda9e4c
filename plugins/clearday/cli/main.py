"""The `clearday` command: the list of commands, and how errors end one."""

import os
import sys

import typer

from clearday.errors import CleardayError

app = typer.Typer(
    help="The open clearing-data warehouse for US broker-dealers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


@app.callback()
def _options() -> None:
    pass


def main() -> None:
    try:
        app()
    except CleardayError as error:
        print(f"clearday: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
