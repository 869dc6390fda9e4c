"""Seeded, coherent days of one firm."""
