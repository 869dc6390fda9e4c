"""The names of the services that a home knows: Clearday's own, then the firm's."""

import re
from collections.abc import Iterable

from clearday.core.home import Home
from clearday.layouts.catalogue import Catalogue


def services(home: Home | None) -> list[str]:
    """A firm's are named by its layouts, or else by its models `SERVICE__PART`."""
    catalogue = Catalogue.of_home(home) if home else Catalogue.built_in()
    names = [one.service for one in catalogue.formats.values() if one.service]
    models = (home.extensions / "models").rglob("*__*.[sS][qQ][lL]") if home else ()
    names += [named[0] for path in sorted(models) if (named := service_and_part(path.stem))]
    return sorted({name.lower(): name for name in reversed(names)}.values())


def service_named(name: str, among: Iterable[str]) -> str | None:
    return next((service for service in among if service.lower() == name.lower()), None)


def service_and_part(model: str) -> tuple[str, str] | None:
    """By dbt's custom, `stg_bank__payments` is a private model, and so of no service."""
    found = re.fullmatch(r"(?!(?:stg|int|base)__)([A-Za-z][A-Za-z0-9]*)__(\w+)", model)
    return (found[1][0].upper() + found[1][1:], found[2]) if found else None
