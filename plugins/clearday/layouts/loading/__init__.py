"""A format's TOML file to a `Format`, or to its first mistake and the line of it."""

from clearday.layouts.loading.formats import read_format

__all__ = ["read_format"]
