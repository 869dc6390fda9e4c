"""Fills the templates. Every value is escaped, and spelt out if it is unprintable."""

from collections.abc import Iterable
from functools import cache
from itertools import groupby
from pathlib import Path

import jinja2
from markupsafe import Markup

from clearday.core.text import as_text, counted, visible
from clearday.desk.gate import UPLOAD_MEGABYTES
from clearday.reports import wording
from clearday.reports.actions import AGES, kind_title

_BYTES_A_LINE = 40


def render(template: str, /, **values: object) -> str:
    return _environment().get_template(template).render(values)


def marked_lines(
    text: str, positions: Iterable[tuple[int, int]]
) -> list[tuple[int, list[tuple[str, bool]]]]:
    """Each line's first byte, and its runs of text, marked or not. Blank lines are left out."""
    marked = {byte for first, last in positions for byte in range(first, last + 1)}
    padded = list(enumerate(text.ljust(max(marked, default=0)), 1))
    lines = []
    for start in range(0, len(padded), _BYTES_A_LINE):
        runs = groupby(padded[start : start + _BYTES_A_LINE], lambda pair: pair[0] in marked)
        line = [("".join(character for _, character in run), is_marked) for is_marked, run in runs]
        if any(run.strip() or is_marked for run, is_marked in line):
            lines.append((start + 1, line))
    return lines


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = (as_text, counted, kind_title, marked_lines)
    environment.globals |= {helper.__name__: helper for helper in helpers}
    environment.globals |= {"say": wording, "AGES": AGES, "UPLOAD_MEGABYTES": UPLOAD_MEGABYTES}
    environment.filters["twice"] = lambda value: (value, value)
    return environment


def _shown(value: object) -> object:
    return value if isinstance(value, Markup) else "" if value is None else visible(str(value))
