"""All that a home's `extensions/` holds, and what is wrong with it."""

from clearday.pipeline.extend import inspect_suites
from clearday.quality.edits.survey import Extension, Survey, survey_definitions
from clearday.warehouse import Warehouse
from clearday.warehouse.firm.inspection import inspect_models

_MODELS = {"mart": "A mart", "model": "A step toward others"}


def _gives(kind: str) -> str:
    """Any other kind is a service's part, and is its own title."""
    return _MODELS.get(kind) or kind.capitalize()


def survey(warehouse: Warehouse) -> Survey:
    definitions = survey_definitions(warehouse)
    if not warehouse.home.extensions.is_dir():
        return definitions
    models, model_problems = inspect_models(warehouse)
    suites, suite_problems = inspect_suites(warehouse)
    return Survey(
        [
            *definitions.extensions,
            *(Extension("model", one.name, one.path, _gives(one.kind)) for one in models),
            *(Extension("suite", one.name, one.path, f"Checks of {one.mart}") for one in suites),
        ],
        [*definitions.problems, *model_problems, *suite_problems],
    )
