"""A TOML file that pydantic checks, and whose mistakes get their lines."""

import re
import tomllib
from bisect import bisect_left
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from clearday.core.problems import DefinitionError
from clearday.core.saved_text import read_definition
from clearday.core.text import did_you_mean

Keys = tuple[str | int, ...]

_TYPES = {
    "string_type": "text in quotes",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "date_type": "a date without quotes, such as 2023-08-28",
    **dict.fromkeys(("list_type", "tuple_type"), "a list in square brackets"),
    **dict.fromkeys(("dict_type", "model_type"), "a table of keys and values"),
}
_AT = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")


class MistakeError(ValueError):
    """`keys` lead to the mistake, from whatever was being checked."""

    def __init__(self, cause: str, *keys: str | int) -> None:
        self.cause, self.keys = cause, keys


class UnfitError(MistakeError):
    """Its cause follows the name of the value: `must be 8 digits`."""


class Section(BaseModel):
    """A table of the file."""

    model_config = ConfigDict(strict=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _has_known_keys(cls, stated: Any) -> Any:
        """This comes first, as a misspelt key also leaves the right one missing."""
        if isinstance(stated, dict):
            check_known("key", stated, cls.model_fields)
        return stated

    @classmethod
    def of(cls, stated: object) -> Self:
        try:
            return cls.model_validate(stated)
        except ValidationError as error:
            problem = error.errors()[0]
        with under(*problem["loc"][:-1]):
            if problem["type"] == "missing":
                raise UnfitError(f"lacks the key {problem['loc'][-1]}")
        with under(*problem["loc"]):
            if problem["type"] == "value_error":
                raise problem["ctx"]["error"]
            if problem["type"] == "literal_error":
                choices = re.findall("'(.*?)'", problem["ctx"]["expected"])
                raise UnfitError(f"must be one of {', '.join(choices)}")
            raise UnfitError(f"must be {_TYPES[problem['type']]}")

    @classmethod
    def beside(cls, stated: dict[str, Any], others: Collection[str]) -> tuple[Self, dict[str, Any]]:
        """Of a table that may have other keys too, which are given unchecked."""
        check_known("key", stated, [*cls.model_fields, *sorted(others)])
        own = cls.of({key: stated[key] for key in stated if key not in others})
        return own, {key: stated[key] for key in stated if key in others}


@contextmanager
def under(*keys: str | int) -> Iterator[None]:
    try:
        yield
    except MistakeError as mistake:
        mistake.keys = (*keys, *mistake.keys)
        raise


def unknown(noun: str, name: str, known: Collection[str]) -> str:
    advice = did_you_mean(name, known) or f" Choose from {', '.join(known)}."
    return f"There is no {noun} {name!r} here.{advice}"


def check_known(noun: str, names: Collection[str], known: Collection[str], *keys: str) -> None:
    for name in names:
        if name not in known:
            raise MistakeError(unknown(noun, name, known), *keys, name)


def one_of(value: object, choices: Collection[str], *keys: str | int) -> str:
    if not isinstance(value, str) or value not in choices:
        raise UnfitError(f"must be one of {', '.join(choices)}", *keys)
    return value


def matching(text: object, pattern: str, expected: str) -> str:
    if not isinstance(text, str) or not re.fullmatch(pattern, text):
        raise UnfitError(f"must be {expected}")
    return text


def between(number: object, least: int, most: int, *keys: str) -> int:
    if type(number) is not int or not least <= number <= most:
        raise UnfitError(f"must be a whole number from {least:,} to {most:,}", *keys)
    return number


@contextmanager
def reading(path: Path) -> Iterator[dict[str, Any]]:
    """Gives the file's values, and makes a `DefinitionError` of a mistake that is found in them."""
    source = read_definition(path)
    try:
        document = tomllib.loads(source)
    except (ValueError, RecursionError) as error:
        at = _AT.search(str(error))
        line = int(at[1]) if at and at[1] else source.rstrip().count("\n") + 1
        raise DefinitionError(f"This is not TOML: {_AT.sub('', str(error))}.", line) from None
    try:
        yield document
    except MistakeError as mistake:
        cause = mistake.cause
        if isinstance(mistake, UnfitError):
            cause = f"{_label(document, mistake.keys)} {cause}."
        raise DefinitionError(cause, _line_of(source, mistake.keys)) from None


def _label(document: Any, keys: Keys) -> str:
    name = ".".join(key for key in keys if isinstance(key, str))
    if keys and isinstance(keys[-1], int):
        return f"In {name}, {reduce(getitem, keys, document)!r}"
    return name or "The file"


def _line_of(source: str, keys: Keys) -> int:
    """`tomllib` keeps no places, so it is asked for the shortest start that has the value."""
    lines = source.split("\n")

    def has_value(count: int) -> bool:
        starts = (_parsed("\n".join(lines[:end])) for end in range(count, len(lines) + 1))
        value: Any = next(start for start in starts if start is not None)
        try:
            reduce(getitem, keys, value)
        except LookupError:
            return False
        return True

    return 1 + bisect_left(range(1, len(lines)), True, key=has_value)


def _parsed(start: str) -> dict[str, Any] | None:
    for closing in ("", "\n]", "\n]]"):
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(start + closing)
    return None
