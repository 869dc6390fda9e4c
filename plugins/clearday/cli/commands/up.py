from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.errors import CleardayError

if TYPE_CHECKING:
    from clearday.core.services import Service, Services


def up(
    dashboards: Annotated[
        bool, typer.Option(help="Also start Superset, which is installed on first use.")
    ] = True,
) -> None:
    """Start the desk, the scheduler and the dashboards, on this machine's loopback."""
    from clearday.airflow import environment
    from clearday.airflow.services import airflow_services
    from clearday.airflow.users import Users
    from clearday.cli.running import open_for_run
    from clearday.core.services import Services
    from clearday.dashboards import instance as superset
    from clearday.pipeline.build import provide_marts
    from clearday.settings import INBOX

    warehouse = open_for_run()
    home = warehouse.home
    home.folder(INBOX)
    services = Services(home)
    failure = None
    with home.lock("services"), progress.listening(note):
        airflow_port = services.port("airflow-api", 8080)
        wanted = airflow_services(airflow_port)
        if dashboards:
            try:
                provide_marts(warehouse)
                superset.prepare(warehouse)
                superset_port = services.port(superset.SERVICE, superset.DEFAULT_PORT)
                _keep_running(services, [*wanted, superset.superset_service(superset_port)])
            except CleardayError as error:
                failure = error
        _keep_running(services, wanted)  # feeds must be collected even if Superset has failed
    has_first_password = Users(warehouse).has_first_password()

    def print_address(name: str, address: str, password: str) -> None:
        print(f"{name:12}http://127.0.0.1:{address}")
        if has_first_password:
            print(f"{'':12}user {environment.USER}, password {password}")

    print_address("Desk", f"{airflow_port}/desk/", environment.login_password(home))
    if dashboards and not failure:
        print_address("Dashboards", str(superset_port), superset.login_password(home))
    print_address("Airflow", str(airflow_port), environment.login_password(home))
    print("People      clearday user add NAME --role analyst")
    print(f"Logs        {home.folder('logs')}")
    print("To stop: clearday down")
    if failure:
        raise CleardayError(
            f"{failure}\nAirflow is up without the dashboards. "
            "Run `clearday up` to try again, or add --no-dashboards to do without."
        )


def _keep_running(services: "Services", wanted: Sequence["Service"]) -> None:
    names = [service.name for service in wanted]
    if not services.names().issuperset(names):
        services.stop()  # the others, or what a killed supervisord may have left
        note(f"Starting {', '.join(names)}")
        services.start(wanted)
