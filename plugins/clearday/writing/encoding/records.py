"""Values by field name to the text of one record."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

from clearday.layouts import Layout
from clearday.writing.encoding.fields import UnfitValueError, field_encoder

Values = Mapping[str, Any]
"""By field name. A field that is left out gets its constant, if it has one, or stays blank."""


class Record(NamedTuple):
    """One detail. An MRO overflow follows if one of its fields is filled or `continuation` is 1."""

    layout: Layout
    values: Values
    print_image: str = ""


def encode_record(layout: Layout, values: Values, *, overflow: bool = False) -> str:
    """The text of the main or the overflow record; for an MRO detail, its bytes 17 to 240."""
    return _template(layout, overflow=overflow).fill(values)


class _Template:
    """A blank record, so that encoding costs only as much as there are values."""

    def __init__(self, layout: Layout, *, overflow: bool) -> None:
        self._layout = layout
        self._slots: dict[str, tuple[int, Callable[[Any], str]]] = {}
        self._blank: list[str] = []
        constants = {layout.id_field: layout.id, **layout.constants}
        for index, field in enumerate(layout.overflow if overflow else layout.main):
            encode = field_encoder(layout, field)
            self._slots[field.name] = index, encode
            self._blank.append(encode(constants.get(field.name)))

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


_template = cache(_Template)
