import typer

from clearday.core.errors import CleardayError
from clearday.core.home import Home
from clearday.core.text import visible


def doctor() -> None:
    """Check the settings, the database and every connection, and say what to fix.

    It fetches no file and sends no alert.
    """
    from clearday.cli.checkup import checks

    exit_code = 0
    for subject, check in checks(Home.from_environment()):
        try:
            line = f"ok   {subject}: {check()}"
        except CleardayError as problem:
            line = f"FIX  {subject}: {problem}"
            exit_code = max(exit_code, problem.exit_code)
        print(visible(line), flush=True)
    raise typer.Exit(exit_code)
