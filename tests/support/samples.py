"""Three days of all seven formats, with what the marts must hold after them."""

import json
import re
from collections import Counter
from decimal import Decimal
from pathlib import Path

from tests.support.pipeline import rows

DAYS = Path(__file__).parents[1] / "samples" / "days"
PASSWORD = "PW7Q2ZK9XV4M"


def _comparable(value):
    if isinstance(value, list):
        return tuple(sorted(value))
    text = str(value)
    return Decimal(text) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", text) else text


def assert_marts_are_as_expected(warehouse, but=None, leaving_out=None):
    """Each file of `expected/` has a query, then the rows that it must give.

    `leaving_out` starts the names of files that a test has added.
    """
    answers = [path for path in (DAYS / "expected").glob("*.jsonl") if path.stem != but]
    assert answers
    for path in answers:
        query, *expected = map(json.loads, path.read_text().splitlines())
        found = [row.values() for row in rows(warehouse, query)]
        if leaving_out and path.stem == "files":
            found = [row for row in found if not next(iter(row)).startswith(leaving_out)]
        assert Counter(tuple(map(_comparable, row)) for row in found) == Counter(
            tuple(map(_comparable, row)) for row in expected
        ), path.stem
