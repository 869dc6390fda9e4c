"""Gives Airflow the connections in the home's `secrets/connections.yaml`."""

import json
from pathlib import Path

import yaml
from airflow.sdk.bases.secrets_backend import BaseSecretsBackend


class ConnectionsFile(BaseSecretsBackend):
    """Airflow's own file backend would lose every connection, alerts' too, to one bad entry."""

    def __init__(self, path: str) -> None:
        super().__init__()
        self._path = Path(path)

    def get_conn_value(self, conn_id: str, team_name: str | None = None) -> str | None:
        try:
            entry = yaml.safe_load(self._path.read_bytes()).get(conn_id)
        except (FileNotFoundError, AttributeError, yaml.YAMLError):
            return None  # `doctor` explains these; YAML's own message would quote a password
        return json.dumps(entry) if isinstance(entry, dict) else entry

    def get_variable(self, key: str, team_name: str | None = None) -> None:
        return None
