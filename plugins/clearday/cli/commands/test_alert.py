import typer

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.core.text import visible


def test_alert() -> None:
    """Send a test message along every alert route."""
    from clearday.alerts.sending import try_to_send
    from clearday.alerts.wording import TEST_MESSAGE
    from clearday.cli.connections import prepare_connections
    from clearday.settings import load_settings

    home = Home.from_environment()
    if not (destinations := load_settings(home).alerts.destinations()):
        raise UsageError(
            f"There is no alert route. Add [alerts.routes.NAME] to {home.settings_file}; "
            "`clearday init` writes a starter file with examples."
        )
    prepare_connections(home)
    from clearday.airflow.hooks.routes import resolve_route

    all_sent = True
    for name, route in destinations.items():
        problem = try_to_send(resolve_route, route, TEST_MESSAGE)
        print(visible(f"{name}: NOT SENT. {problem}" if problem else f"{name}: sent"), flush=True)
        all_sent = all_sent and not problem
    raise typer.Exit(0 if all_sent else 1)
