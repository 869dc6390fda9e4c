"""Tries files and extensions as a run would, before any run depends on them, and keeps nothing."""
