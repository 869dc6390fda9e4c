"""The types of the values in a format's file."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, ValidationError, ValidatorFunctionWrapHandler, WrapValidator

from clearday.layouts.loading.document import MistakeError, between, matching


def like(pattern: str, expected: str) -> AfterValidator:
    return AfterValidator(lambda text: matching(text, pattern, expected))


def within(least: int, most: int) -> AfterValidator:
    return AfterValidator(lambda number: between(number, least, most))


def _shaped(shape: str) -> WrapValidator:
    """A row of the wrong length or types is told its whole shape."""

    def check(row: Any, handler: ValidatorFunctionWrapHandler) -> Any:
        try:
            return handler(tuple(row) if isinstance(row, list) else row)
        except ValidationError as error:
            if error.errors()[0]["type"] == "value_error":
                raise
            raise MistakeError(shape) from None

    return WrapValidator(check)


def _compiles(pattern: str) -> str:
    try:
        return re.compile(pattern).pattern
    except (re.error, OverflowError, RecursionError) as error:
        raise MistakeError(f"{pattern!r} is not a regular expression: {error}.") from None


def _tells(pattern: str) -> str:
    if re.match(pattern, ""):
        raise MistakeError(f"{pattern!r} is found in any file, so it tells no format.")
    return pattern


Pattern = Annotated[str, AfterValidator(_compiles)]
Signature = Annotated[Pattern, AfterValidator(_tells)]
RuleId = Annotated[str, like("[A-Z][A-Z0-9]*(?:-[A-Z0-9]+)+", "a rule's id, such as FEE-001")]
Words = dict[str, list[Annotated[str, like(r".*\S.*", "a word")]]]
"""By the code that they stand for."""
FieldRow = Annotated[
    tuple[int, int, str, str], _shaped('A field is [first byte, last byte, "name", "kind"].')
]
CheckRow = Annotated[
    tuple[str, Pattern, RuleId, str],
    _shaped('A check is ["field", \'pattern\', "rule id", "what is expected"].'),
]
