"""Typed values to fields, records and whole files, by the layouts. Nothing is cut or rounded."""

from clearday.reading.mro.physical import MAX_MRO_RECORDS
from clearday.writing.encoding.fields import UnfitValueError, Verbatim, field_encoder
from clearday.writing.encoding.files import Envelope, encode_file
from clearday.writing.encoding.mro import physical_count
from clearday.writing.encoding.records import Record, Values, encode_record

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
