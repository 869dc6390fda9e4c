"""PostgreSQL: the ledger of files, the staging tables and the marts."""

from clearday.warehouse.database import Connection, Warehouse, has_relation, scalar
from clearday.warehouse.opening import open_warehouse

__all__ = ["Connection", "Warehouse", "has_relation", "open_warehouse", "scalar"]
