"""Seeded, coherent settlement days of one made-up firm."""

from clearday.simulation.days import CURRENT_FORMATS, simulate

__all__ = ["CURRENT_FORMATS", "simulate"]
