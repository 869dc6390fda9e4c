"""Fills the templates."""

from collections.abc import Iterable
from functools import cache
from itertools import groupby
from pathlib import Path

import jinja2

from clearday.core.text import as_text
from clearday.desk.gate import UPLOAD_MEGABYTES
from clearday.reports.actions import AGES
from clearday.reports.templating import templates_in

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
    environment = templates_in(Path(__file__).parent / "templates")
    environment.globals |= {"as_text": as_text, "marked_lines": marked_lines}
    environment.globals |= {"AGES": AGES, "UPLOAD_MEGABYTES": UPLOAD_MEGABYTES}
    environment.filters["twice"] = lambda value: (value, value)
    return environment
