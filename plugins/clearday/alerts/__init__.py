"""Finds what needs a person's attention, words it, and sends it once."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from clearday.alerts.listing import OpenAlert, open_alerts
    from clearday.alerts.notifying import notify
    from clearday.alerts.outage import notify_outage

__all__ = ["OpenAlert", "notify", "notify_outage", "open_alerts"]

_MODULES = {
    "OpenAlert": "listing",
    "open_alerts": "listing",
    "notify": "notifying",
    "notify_outage": "outage",
}


def __getattr__(name: str) -> object:
    """Imports on first use: `status` only lists alerts, and should not wait for what sends them."""
    if name not in _MODULES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
