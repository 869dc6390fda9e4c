"""PostgreSQL: the ledger of files, the staging tables and the marts."""

from clearday.warehouse.database import Connection, Warehouse, scalar
from clearday.warehouse.opening import open_warehouse

__all__ = ["Connection", "Warehouse", "open_warehouse", "scalar"]
