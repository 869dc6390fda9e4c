"""Typed values to fields, records and whole files, by the layouts. Nothing is cut or rounded."""

from clearday.parsing.encoding.fields import UnfitValueError, Verbatim, field_encoder
from clearday.parsing.encoding.files import (
    Envelope,
    Record,
    encode_file,
    physical_count,
)
from clearday.parsing.encoding.records import Values, encode_record
from clearday.parsing.mro.physical import MAX_MRO_RECORDS

__all__ = [
    "MAX_MRO_RECORDS",
    "Envelope",
    "Record",
    "UnfitValueError",
    "Values",
    "Verbatim",
    "encode_file",
    "encode_record",
    "field_encoder",
    "physical_count",
]
