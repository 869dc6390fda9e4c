"""Feeds the reader files in random forms, whole and damaged: `python -m tests.support.fuzz 600`.

The arguments are seconds to run and, to repeat a failure, the first seed.
"""

import itertools
import random
import sys
import time
from dataclasses import replace
from functools import cache, partial

from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.layouts import formats
from clearday.reading.model import PgpKey
from clearday.reading.rules import FILE_RULES
from tests.support.containers import ARCHIVES, PACKERS, PASSPHRASE, packed, real_gpg
from tests.support.forms import (
    PASSWORD,
    SAMPLES,
    in_form,
    meaning,
    outcome,
    physical_records,
    random_form,
    read_bytes,
    split_bytes,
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
    form = random_form(chance)
    content = in_form(format_name, clean(format_name)[0], replace(form, packing=None))
    echoes = _echoes(content)
    for _ in range(chance.choice([1, 1, 1, 2, 10])):
        content = _damaged(content, chance)
    asked = chance.choice(sorted(formats())) if chance.random() < 0.1 else None
    try:
        reader = read_bytes(packed(content, form.packing), format=asked)
    except RefusedFileError as error:
        shown = [error.finding]
        assert FILE_RULES[error.finding.rule].outcome == "refuse"  # noqa: PT017
    else:
        numbers = [row["record_number"] for row in reader.rows]
        assert len(set(numbers)) == len(numbers) == reader.facts.record_count
        # Damage to the password itself leaves nothing by which to find its echo.
        is_findable = _echoes(content) >= echoes
        shown = [reader.findings, reader.rows if is_findable else None]
    assert PASSWORD not in repr(shown)


def check_bundle(seed, gpg=None):
    """Any nesting of archives and joined transmissions splits into the files that went in."""
    content, expected = _bundle(random.Random(seed), gpg, depth=0)
    if len(expected) > 1:
        assert outcome(content, pgp_key=_key) == "FILE-015"
    members = split_bytes(content, pgp_key=_key)
    assert [outcome(each) for _, each in members] == expected


def check_damaged_bundle(seed, gpg=None):
    """Damage gives a refusal or members, none of which is several files again."""
    chance = random.Random(seed)
    content = _bundle(chance, gpg, depth=0, damage=0.3)[0]
    try:
        read_bytes(content, pgp_key=_key)
    except SeveralFilesError:
        try:
            members = split_bytes(content, pgp_key=_key)
        except RefusedFileError as error:
            assert not isinstance(error, SeveralFilesError)  # noqa: PT017
        else:
            assert len(members) > 1
            assert "FILE-015" not in [outcome(each, pgp_key=_key) for _, each in members]
    except RefusedFileError as error:
        assert PASSWORD not in str(error)  # noqa: PT017


def _key():
    return PgpKey(passphrase=PASSPHRASE)


def _bundle(chance, gpg, depth, damage=0):
    """Its bytes, and the meaning of each file in it."""
    if depth < 2 and chance.random() < 0.5:
        inner = [_bundle(chance, gpg, depth + 1, damage) for _ in range(chance.randint(1, 3))]
        members = {f"in/{number}": content for number, (content, _) in enumerate(inner)}
        content = ARCHIVES[chance.choice(sorted(ARCHIVES))](members)
    else:
        inner = _transmissions(chance)
        content = b"".join(content for content, _ in inner)
    if chance.random() < damage:
        content = _damaged(content, chance)
    content = packed(content, chance.choice([None, None, *PACKERS]))
    if gpg and chance.random() < 0.2:
        content = gpg.run("--symmetric", *chance.choice([[], ["--armor"]]), given=content)
    if chance.random() < damage:
        content = _damaged(content, chance)
    return content, [each for _, meanings in inner for each in meanings]


def _transmissions(chance):
    """Mostly from one sender, and so in one form."""
    form, made = random_form(chance), []
    for _ in range(chance.randint(1, 3)):
        # What follows an AutoRoute header is its own, up to the next envelope.
        other = replace(random_form(chance), autoroute=form.autoroute)
        # With no byte-order mark, nothing shows whether a zero ends one file or starts the next.
        if chance.random() < 0.4 and "utf-16-" not in form.encoding + other.encoding:
            form = other
        name = chance.choice(sorted(SAMPLES))
        own = replace(form, packing=None)
        if not formats()[name].latest.header and form.autoroute is None:
            own = replace(own, envelope=form.envelope or "card")
        made.append((in_form(name, clean(name)[0], own), [clean(name)[1]]))
    return made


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
    with real_gpg() as gpg:
        bundles = [partial(check, gpg=gpg) for check in (check_bundle, check_damaged_bundle)]
        _run([check_form, *[check_damage] * 3, *bundles], time.monotonic() + seconds, first_seed)


def _run(checks, deadline, first_seed):
    for seed in itertools.count(first_seed):
        try:
            checks[seed % len(checks)](seed)
        except BaseException:
            print(f"Repeat with: python -m tests.support.fuzz 0 {seed}", file=sys.stderr)
            raise
        if time.monotonic() > deadline:
            print(f"{seed - first_seed + 1:,} files from seed {first_seed}, and no fault.")
            return


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
