"""Seeded, coherent settlement days of one made-up firm."""

from clearday.simulation.days import simulate

__all__ = ["simulate"]
