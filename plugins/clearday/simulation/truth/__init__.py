"""A firm's true business, and its files as mishaps deliver them. It knows no rule of the marts."""

from clearday.simulation.truth.firm import Firm, live
from clearday.simulation.truth.knowledge import Knowledge, PaymentKey
from clearday.simulation.truth.luck import Luck, Mishap
from clearday.simulation.truth.seasons import MAX_DAYS, Season, season_of

__all__ = [
    "MAX_DAYS",
    "Firm",
    "Knowledge",
    "Luck",
    "Mishap",
    "PaymentKey",
    "Season",
    "live",
    "season_of",
]
