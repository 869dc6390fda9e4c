"""All that a home's `extensions/` holds, and what is wrong with it."""

from clearday.quality.survey import Survey, survey_definitions
from clearday.warehouse import Warehouse


def survey(warehouse: Warehouse) -> Survey:
    return survey_definitions(warehouse)
