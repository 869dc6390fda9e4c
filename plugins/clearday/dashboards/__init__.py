"""Superset dashboards as code, and a Superset of the home's own that serves them."""
