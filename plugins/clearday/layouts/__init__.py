"""The record layouts of every format, stated once as data: in `formats/`, or in a home."""

from clearday.layouts.catalogue import Catalogue, formats, get_format
from clearday.layouts.framings import Column
from clearday.layouts.model import Edition, Field, Format, Layout, pick_edition

__all__ = [
    "Catalogue",
    "Column",
    "Edition",
    "Field",
    "Format",
    "Layout",
    "formats",
    "get_format",
    "pick_edition",
]
