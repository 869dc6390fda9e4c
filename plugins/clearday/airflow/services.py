"""The home's Airflow as long-running services."""

import sys

from clearday.core.services import Service, Services

_API = "airflow-api"
_DEFAULT_PORT = 8080


def choose_port(services: Services) -> int:
    return services.port(_API, _DEFAULT_PORT)


def desk_address(services: Services) -> str:
    """Where it is, or was last."""
    return f"http://127.0.0.1:{services.last_port(_API, _DEFAULT_PORT)}/desk/"


def airflow_services(port: int) -> list[Service]:
    address = f"http://127.0.0.1:{port}"
    # Going through `clearday airflow` starts the database again whenever a service restarts.
    airflow = [sys.executable, "-m", "clearday", "airflow"]
    return [
        Service(
            _API,
            [*airflow, "api-server", "--host", "127.0.0.1", "--port", str(port)],
            environment={"AIRFLOW__API__BASE_URL": address},
            health_url=f"{address}/api/v2/monitor/health",
        ),
        # Its log server would listen on every interface.
        Service("airflow-scheduler", [*airflow, "scheduler", "--skip-serve-logs"]),
        Service("airflow-dag-processor", [*airflow, "dag-processor"]),
        # Without it a firm's deferrable tasks would never end, and Airflow's home page shows red.
        # It has nothing to save, and now and then lingers for ten seconds after its work has ended.
        Service(
            "airflow-triggerer", [*airflow, "triggerer", "--skip-serve-logs"], seconds_to_stop=2
        ),
        Service("inbox-watcher", [sys.executable, "-m", "clearday.airflow.inbox_watcher"]),
    ]
