"""How a load read its file, so that `verify` can read it alike after the settings have changed."""

from dataclasses import replace
from datetime import date
from functools import cache
from importlib.metadata import version
from typing import Any, Self

from pydantic import BaseModel

from clearday.layouts import Catalogue
from clearday.ledger.archive import hash_file
from clearday.reading.model import ReadOptions

_KEPT_APART = ("catalogue", "pgp_key", "business_date")


class Recipe(BaseModel):
    release: str
    layout: str | None
    """The hash of a firm's own format."""
    business_date: date | None
    options: dict[str, Any]

    @classmethod
    def of(cls, options: ReadOptions, format_name: str) -> Self:
        return cls(
            release=this_release(),
            layout=layout_hash(options.catalogue, format_name),
            business_date=options.business_date,
            options={name: v for name, v in vars(options).items() if name not in _KEPT_APART},
        )

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        return replace(options, **self.options, business_date=self.business_date)


@cache
def this_release() -> str:
    return version("clearday")


def layout_hash(catalogue: Catalogue, format_name: str) -> str | None:
    path = catalogue.paths.get(format_name)
    return hash_file(path) if path and path.is_file() else None
