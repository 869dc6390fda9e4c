"""Running dbt on Clearday's own project. `firm` does so on a firm's."""

from clearday.warehouse.dbt.running import DbtError, compiled, invoke_dbt
from clearday.warehouse.dbt.sessions import BUILD_SETTINGS

__all__ = ["BUILD_SETTINGS", "DbtError", "compiled", "invoke_dbt"]
