from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.errors import CleardayError

if TYPE_CHECKING:
    from clearday.core.services import Service, Services
    from clearday.warehouse import Warehouse


def up(
    dashboards: Annotated[
        bool, typer.Option(help="Also start Superset, which is installed on first use.")
    ] = True,
) -> None:
    """Start the desk, the scheduler and the dashboards, on this machine's loopback."""
    from clearday.airflow import environment
    from clearday.airflow.users import Users
    from clearday.cli.running import open_for_run
    from clearday.core.services import PortTakenError
    from clearday.dashboards import instance as superset
    from clearday.settings import INBOX

    warehouse = open_for_run()
    home = warehouse.home
    home.folder(INBOX)
    with home.lock("services"), progress.listening(note):
        try:
            airflow_port, superset_port, failure = _start(warehouse, dashboards)
        except PortTakenError:  # by a home that was started together with this one
            airflow_port, superset_port, failure = _start(warehouse, dashboards)
    has_first_password = Users(warehouse).has_first_password()

    def print_address(name: str, address: str, password: str) -> None:
        print(f"{name:12}http://127.0.0.1:{address}")
        if has_first_password:
            print(f"{'':12}user {environment.USER}, password {password}")

    print_address("Desk", f"{airflow_port}/desk/", environment.login_password(home))
    if superset_port:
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


def _start(warehouse: "Warehouse", dashboards: bool) -> tuple[int, int | None, Exception | None]:
    """Gives Airflow's port, and Superset's or why it has none."""
    from clearday.airflow.services import airflow_services, choose_port, desk_address
    from clearday.core.services import PortTakenError, Services
    from clearday.dashboards import instance as superset
    from clearday.pipeline.build import provide_marts

    services, failure = Services(warehouse.home), None
    if dashboards:
        try:
            provide_marts(warehouse)
            port = choose_port(services)
            superset.prepare(warehouse, desk_address(services))
            own_port = services.port(superset.SERVICE, superset.DEFAULT_PORT)
            _keep_running(services, [*airflow_services(port), superset.superset_service(own_port)])
            return port, own_port, None
        except PortTakenError:
            raise
        except CleardayError as error:
            failure = error
    port = choose_port(services)
    _keep_running(services, airflow_services(port))  # feeds are collected even without Superset
    return port, None, failure


def _keep_running(services: "Services", wanted: Sequence["Service"]) -> None:
    names = [service.name for service in wanted]
    if not services.names().issuperset(names):
        services.stop()  # the others, or what a killed supervisord may have left
        note(f"Starting {', '.join(names)}")
        services.start(wanted)
