"""The fourth step: dbt brings the marts up to date with the ledger."""

from clearday.settings import Settings
from clearday.warehouse import Warehouse
from clearday.warehouse.marts import build_marts


def build(warehouse: Warehouse, settings: Settings, *, full: bool = False) -> list[str]:
    """Gives the marts that were built: none, if nothing has changed."""
    with warehouse.lock("write"):
        return build_marts(warehouse, settings, full=full)
