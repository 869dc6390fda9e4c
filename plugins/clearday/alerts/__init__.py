"""Finds what needs a person's attention, words it, and sends it once."""

from clearday.alerts.listing import OpenAlert, open_alerts
from clearday.alerts.notifying import notify
from clearday.alerts.outage import notify_outage

__all__ = ["OpenAlert", "notify", "notify_outage", "open_alerts"]
