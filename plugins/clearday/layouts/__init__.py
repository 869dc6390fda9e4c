"""The record layouts of every format, stated once as data in `formats/`."""

from clearday.layouts.catalogue import formats, get_format
from clearday.layouts.model import Column, Field, Format, Layout

__all__ = ["Column", "Field", "Format", "Layout", "formats", "get_format"]
