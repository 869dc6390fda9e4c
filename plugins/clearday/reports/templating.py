"""Templates in which every value is escaped, and spelt out if it is unprintable."""

from pathlib import Path

import jinja2
from markupsafe import Markup

from clearday.core.text import counted, visible
from clearday.reports import wording

SHARED = Path(__file__).parent / "templates"
"""What every page may import."""


def templates_in(folder: Path, longest_text: int | None = None) -> jinja2.Environment:
    def shown(value: object) -> object:
        if isinstance(value, Markup):
            return value
        text = "" if value is None else visible(str(value))
        return f"{text[:longest_text]}…" if longest_text and len(text) > longest_text else text

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([folder, SHARED]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"say": wording, "counted": counted}
    return environment
