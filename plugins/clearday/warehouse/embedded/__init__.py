"""The PostgreSQL that a home runs for itself when the user names no other."""

from clearday.warehouse.embedded.server import EmbeddedServer

__all__ = ["EmbeddedServer"]
