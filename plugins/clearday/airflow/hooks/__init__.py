"""Turns Airflow connections into sources of files and addresses for alerts."""
