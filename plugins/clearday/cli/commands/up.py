from typing import Annotated

import typer

from clearday import progress
from clearday.cli.terminal import note


def up(
    dashboards: Annotated[
        bool, typer.Option(help="Also start Superset, which is installed on first use.")
    ] = True,
) -> None:
    """Start the scheduler, Airflow's pages and the dashboards, on this machine's loopback."""
    from clearday.airflow import environment
    from clearday.airflow.services import airflow_services
    from clearday.cli.running import open_for_run
    from clearday.services import Services

    warehouse = open_for_run()
    home = warehouse.home
    services = Services(home)
    with home.lock("services"), progress.listening(note):
        port = services.port("airflow-api", 8080)
        if not services.is_running():
            services.stop()  # what a killed supervisord may have left
            note("Starting Airflow")
            services.start(airflow_services(port))
    print(f"Airflow     http://127.0.0.1:{port}")
    print(f"            user {environment.USER}, password {environment.login_password(home)}")
    print(f"Logs        {home.folder('logs')}")
    print("Feeds are polled every five minutes. To stop: clearday down")
