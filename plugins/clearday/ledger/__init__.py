"""Files, their loads and their originals."""
