"""Applies the edits in `expectations/` with Great Expectations."""
