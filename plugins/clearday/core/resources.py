"""Where the DAGs, edits and dbt project are: inside a wheel, or at the top of a checkout."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]

DAGS = _ROOT / "dags"
EXPECTATIONS = _ROOT / "expectations"
DBT_PROJECT = _ROOT / "dbt_project"


@cache
def mart_names() -> list[str]:
    models = DBT_PROJECT.glob("models/*/marts/**/*.sql")
    return sorted(model.stem for model in models if is_mart(model.stem))


def is_mart(model: str) -> bool:
    return model.startswith(("fct_", "dim_"))
