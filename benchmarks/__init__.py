"""Clearday beside the loaders that it replaces. Run with `make bench`."""
