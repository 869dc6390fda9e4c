"""Clearday, the open clearing-data warehouse. The supported Python interface is `clearday.api`."""
