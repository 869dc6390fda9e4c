"""The framing that each value of a format's `framing` stands for."""

from collections.abc import Callable

from clearday.layouts import Edition
from clearday.reading.content import Content
from clearday.reading.fixed.framing import FixedFraming
from clearday.reading.framing import Framing
from clearday.reading.model import ReadOptions
from clearday.reading.mro.framing import MroFraming
from clearday.reading.table.framing import TableFraming

_FRAMINGS: dict[str, Callable[[Content, Edition, ReadOptions], Framing]] = {
    "fixed": FixedFraming,
    "mro": MroFraming,
    "table": TableFraming,
}


def framing_of(content: Content, edition: Edition, options: ReadOptions) -> Framing:
    return _FRAMINGS[edition.framing](content, edition, options)
