"""Values by field name to the text of one record."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from clearday.layouts import Layout, get_format
from clearday.parsing.encoding.fields import UnfitValueError, field_encoder

Values = Mapping[str, Any]
"""By field name. A field that is left out gets its constant, if it has one, or stays blank."""

_MRO_HEADER = {"character_set": "A", "block_size": 2048}
_CONSTANTS: dict[str, Values] = {
    "gsd_137__header": _MRO_HEADER | {"source_system": "IONS"},
    "gcf_752__header": _MRO_HEADER | {"source_system": "GCF"},
    "gcf_754__header": _MRO_HEADER | {"source_system": "GCF"},
    "cbrs_asset__a": {"record_length": 1000},
    "cbrs_asset__t": {"record_length": 1000},
    "loanet_input__header": {"file_id": "COMPAREI", "format_version": "01.00"},
    "loanet_input__detail": {"security_id_type": "C", "vendor_constant": "N"},
    "loanet_output__header": {"file_id": "COMPAREO", "format_version": "01.00"},
    "loanet_output__detail": {"security_id_type": "C"},
}


def constants(layout: Layout) -> Values:
    """The fields that hold the same in every good record of a layout."""
    return ({"record_id": layout.id} if layout.id else {}) | {
        **_CONSTANTS.get(layout.table_name, {})
    }


def encode_record(layout: Layout, values: Values, *, overflow: bool = False) -> str:
    """The text of the main or the overflow record; for an MRO detail, its bytes 17 to 240."""
    return _template(layout.format_name, layout.name, overflow).fill(values)


class _Template:
    """A blank record, so that encoding costs only as much as there are values."""

    def __init__(self, layout: Layout, *, overflow: bool) -> None:
        self._layout = layout
        self._slots: dict[str, tuple[int, Callable[[Any], str]]] = {}
        self._blank: list[str] = []
        fixed = constants(layout)
        for index, field in enumerate(layout.overflow if overflow else layout.main):
            encode = field_encoder(layout, field)
            self._slots[field.name] = index, encode
            self._blank.append(encode(fixed.get(field.name)))

    def fill(self, values: Values) -> str:
        texts = self._blank.copy()
        for name, value in values.items():
            if slot := self._slots.get(name):
                try:
                    texts[slot[0]] = slot[1](value)
                except UnfitValueError as error:
                    raise UnfitValueError(f"{name} {error}") from None
            elif name not in self._layout.fields:
                raise KeyError(f"{self._layout.table_name} has no field {name}")
        return "".join(texts)


@cache
def _template(format_name: str, layout_name: str, overflow: bool) -> _Template:
    # By name, because hashing a layout walks all its fields.
    format = get_format(format_name)
    layouts = (format.header, format.trailer, *format.details.values())
    layout = next(layout for layout in layouts if layout and layout.name == layout_name)
    return _Template(layout, overflow=overflow)
