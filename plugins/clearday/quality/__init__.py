"""Applies the edits in `expectations/` with Great Expectations."""

import logging

# Before it is imported: it tells of each function that it registers, and of each batch.
logging.getLogger("great_expectations").setLevel(logging.WARNING)
