"""Feeds the reader files in random forms, whole and damaged: `python -m tests.support.fuzz 600`.

The arguments are seconds to run and, to repeat a failure, the first seed.
"""

import itertools
import random
import sys
import time
from functools import cache

from clearday.core.findings import RefusedFileError
from clearday.layouts import formats
from clearday.reading.rules import FILE_RULES
from tests.support.forms import (
    PASSWORD,
    SAMPLES,
    in_form,
    meaning,
    physical_records,
    random_form,
    read_bytes,
)

_TROUBLE = b"\0\n\r\x1a\x85\xc2\xc3\xff 0123789-/,.AT"


@cache
def clean(format_name):
    records = physical_records(format_name, *SAMPLES[format_name])
    return records, meaning(read_bytes("".join(records).encode("latin-1")))


def check_form(seed):
    """Any form reads as the clean file does."""
    chance = random.Random(seed)
    format_name = chance.choice(sorted(SAMPLES))
    records, expected = clean(format_name)
    form = random_form(chance)
    assert meaning(read_bytes(in_form(format_name, records, form))) == expected, (format_name, form)


def check_damage(seed):
    """Any damage gives rows or a refusal under a listed rule, and never shows the password."""
    chance = random.Random(seed)
    format_name = chance.choice(sorted(SAMPLES))
    content = in_form(format_name, clean(format_name)[0], random_form(chance))
    echoes, start = _echoes(content), content[:64]
    for _ in range(chance.choice([1, 1, 1, 2, 10])):
        content = _damaged(content, chance)
    asked = chance.choice(sorted(formats())) if chance.random() < 0.1 else None
    try:
        reader = read_bytes(content, format=asked)
    except RefusedFileError as error:
        shown = [error.finding]
        assert FILE_RULES[error.finding.rule].outcome == "refuse"  # noqa: PT017
    else:
        numbers = [row["record_number"] for row in reader.rows]
        assert len(set(numbers)) == len(numbers) == reader.facts.record_count
        # Damage that turns a reject's id into another type's hides that it holds a password.
        is_reject = any(row["layout"] in ("09", "34") for row in reader.rows)
        # Damage to the password itself leaves nothing by which to find its echo.
        # Nor does a file that has lost its start show whose it is, when forced to another format.
        is_findable = (is_reject or (asked and content.startswith(start))) and _echoes(
            content
        ) >= echoes
        shown = [reader.findings, reader.rows if is_findable else None]
    assert PASSWORD not in repr(shown)


def _echoes(content):
    return sum(content.count(PASSWORD.encode(each)) for each in ("ascii", "cp037", "utf-16-le"))


def _damaged(content, chance):
    # Most bytes are padding, and most of the structure is near something else.
    places = [chance.randrange(len(content) + 1) for _ in range(20)]
    at = next((at for at in places if content[at : at + 2].strip(b" \0@")), places[0])
    byte = bytes([chance.choice(_TROUBLE) if chance.random() < 0.7 else chance.randrange(256)])
    length = chance.choice([2, 16, 80, 200, 1000, 2048])
    return chance.choice(
        [
            content[:at],
            content[at:],
            content[:at] + content[at + 1 :],
            content[:at] + content[at + length :],
            content[:at] + byte + content[at:],
            content[:at] + byte + content[at + 1 :],
            content[:at] + byte + content[at + 1 :],
            content[:at] + byte * length + content[at + length :],
            content[: at + length] + content[at:],
        ]
    )


def main(seconds=600, first_seed=None):
    first_seed = random.randrange(10**9) if first_seed is None else first_seed
    deadline = time.monotonic() + seconds
    for seed in itertools.count(first_seed):
        try:
            (check_damage if seed % 4 else check_form)(seed)
        except BaseException:
            print(f"Repeat with: python -m tests.support.fuzz 0 {seed}", file=sys.stderr)
            raise
        if time.monotonic() > deadline:
            print(f"{seed - first_seed + 1:,} files from seed {first_seed}, and no fault.")
            return


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
