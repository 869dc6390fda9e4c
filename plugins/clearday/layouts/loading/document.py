"""A TOML file whose values know their lines, and check their own types."""

import re
import tomllib
from bisect import bisect_left
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple, NoReturn, TypeVar

from clearday.core.problems import DefinitionError
from clearday.core.saved_text import read_definition

T = TypeVar("T")
Keys = tuple[str | int, ...]

_TYPES = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    date: "a date without quotes, such as 2023-08-28",
    list: "a list in square brackets",
    dict: "a table of keys and values",
}
_AT = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")


class Node(NamedTuple):
    """One value. Each way to take it raises `DefinitionError` if it is not of that shape."""

    source: str
    keys: Keys
    value: Any

    def fail(self, cause: str) -> NoReturn:
        raise DefinitionError(cause, _line_of(self.source, self.keys))

    def of(self, wanted: type[T]) -> T:
        if type(self.value) is not wanted:
            self.fail(f"{self._label} must be {_TYPES[wanted]}.")
        return self.value

    def one_of(self, choices: Collection[T]) -> T:
        if not (same := [choice for choice in choices if choice == self.value]):
            self.fail(f"{self._label} must be one of {', '.join(map(str, choices))}.")
        return same[0]

    def matching(self, pattern: str, expected: str) -> str:
        if not re.fullmatch(pattern, text := self.of(str)):
            self.fail(f"{self._label} must be {expected}.")
        return text

    def between(self, least: int, most: int) -> int:
        if not least <= (number := self.of(int)) <= most:
            self.fail(f"{self._label} must be from {least:,} to {most:,}.")
        return number

    def pattern(self) -> str:
        try:
            return re.compile(self.of(str)).pattern
        except (re.error, OverflowError, RecursionError) as error:
            self.fail(f"{self.value!r} is not a regular expression: {error}.")

    def items(self) -> list["Node"]:
        return [Node(self.source, (*self.keys, n), item) for n, item in enumerate(self.of(list))]

    def table(self, known: Collection[str] | None = None, noun: str = "key") -> dict[str, "Node"]:
        pairs = self.of(dict).items()
        nodes = {key: Node(self.source, (*self.keys, key), value) for key, value in pairs}
        for key, node in nodes.items():
            if known is not None and key not in known:
                node.fail(unknown(noun, key, known))
        return nodes

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.of(dict):
                self.fail(f"{self._label} lacks the key {key}.")

    @property
    def _label(self) -> str:
        name = ".".join(key for key in self.keys if isinstance(key, str))
        if self.keys and isinstance(self.keys[-1], int):
            return f"In {name}, {self.value!r}"
        return name or "The file"


def unknown(noun: str, name: str, known: Collection[str]) -> str:
    from difflib import get_close_matches  # only for mistakes: every command loads the layouts

    close = get_close_matches(name, list(known), n=1)
    advice = f"Did you mean {close[0]}?" if close else f"Choose from {', '.join(known)}."
    return f"There is no {noun} {name!r} here. {advice}"


def read_document(path: Path) -> Node:
    source = read_definition(path)
    try:
        return Node(source, (), tomllib.loads(source))
    except (ValueError, RecursionError) as error:
        at = _AT.search(str(error))
        line = int(at[1]) if at and at[1] else source.rstrip().count("\n") + 1
        raise DefinitionError(f"This is not TOML: {_AT.sub('', str(error))}.", line) from None


def _line_of(source: str, keys: Keys) -> int:
    """`tomllib` keeps no places, so it is asked for the shortest start that has the value."""
    lines = source.split("\n")

    def has_value(count: int) -> bool:
        starts = (_parsed("\n".join(lines[:end])) for end in range(count, len(lines) + 1))
        value: Any = next(start for start in starts if start is not None)
        try:
            for key in keys:
                value = value[key]
        except LookupError:
            return False
        return True

    return 1 + bisect_left(range(1, len(lines)), True, key=has_value)


def _parsed(start: str) -> dict[str, Any] | None:
    for closing in ("", "\n]", "\n]]"):
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(start + closing)
    return None
