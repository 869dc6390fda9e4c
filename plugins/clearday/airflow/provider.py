"""Tells Airflow what this provider holds. Airflow imports it early, so it imports nothing."""

from typing import Any


def get_provider_info() -> dict[str, Any]:
    return {
        "package-name": "clearday",
        "name": "Clearday",
        "description": "Loads FICC, NSCC, CBRS and Loanet files into a PostgreSQL warehouse.",
        "integrations": [{"integration-name": "Clearday", "tags": ["software"]}],
        "operators": [
            {"integration-name": "Clearday", "python-modules": ["clearday.airflow.operators"]}
        ],
    }
