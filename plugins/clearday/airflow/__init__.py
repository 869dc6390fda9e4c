"""Airflow's way into the package. This module imports no Airflow: the provider loads it early."""
