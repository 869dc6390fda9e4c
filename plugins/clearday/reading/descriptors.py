"""The 4-byte descriptor words that give the length of a record (RDW) or a block of them (BDW).

Each is a length of two bytes, and two zeros.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Literal

from clearday.reading import limits
from clearday.reading.rules import refusal

SIZE = 4
_LEAST_TEXT = 0x2020
"""Two characters of text, read as a length, would be this or more."""
_WORDS_ASKED = 4
_END_MARKS = b"\x1a\r\n"


@dataclass(frozen=True)
class Form:
    byte_order: Literal["big", "little"]
    uncounted: int
    """How many bytes a length leaves out: IBM's counts its own word, some others do not."""
    is_blocked: bool = False

    def end(self, data: bytes, start: int) -> int | None:
        """Of what the word at `start` describes. None if that is no descriptor word."""
        length = int.from_bytes(data[start : start + 2], self.byte_order) + self.uncounted
        return (
            start + length if data[start + 2 : start + SIZE] == b"\0\0" and length >= SIZE else None
        )


_IBM_FORMS = (Form("big", 0), Form("little", 0))
"""Only these come in blocks."""
_FORMS = tuple(replace(form, uncounted=size) for form in _IBM_FORMS for size in (0, SIZE))


def detect(sample: bytes) -> Form | None:
    if sample[2:SIZE] != b"\0\0" or not any(sample[:2]):
        return None
    if blocked := [form for form in _IBM_FORMS if _starts_block(sample, 0, form)]:
        return replace(
            max(blocked, key=lambda form: _block_evidence(sample, form)), is_blocked=True
        )
    forms = [form for form in _FORMS if _is_record_word(sample, 0, form)]
    best = max(forms, key=lambda form: _evidence(sample, form), default=None)
    if best and _evidence(sample, best) == _WORDS_ASKED:
        return best
    # Damaged, if it is described at all. Text with low-values can look like the other order.
    big = [form for form in forms if form.byte_order == "big"]
    return max(big, key=lambda form: _evidence(sample, form), default=None)


def _is_record_word(data: bytes, start: int, form: Form) -> bool:
    end = form.end(data, start)
    return end is not None and SIZE <= end - start - form.uncounted < _LEAST_TEXT


def _evidence(sample: bytes, form: Form) -> int:
    """How many of the next words are where the lengths say. The file's end counts for all."""
    start = 0
    for found in range(_WORDS_ASKED):
        start = form.end(sample, start) or 0
        if start > len(sample):
            return _WORDS_ASKED if found else 0
        if not sample[start:].strip(_END_MARKS):
            return _WORDS_ASKED
        is_empty = form.uncounted and sample[start : start + SIZE] == bytes(SIZE) and found
        if not is_empty and not _is_record_word(sample, start, form):
            return found
    return _WORDS_ASKED


def _starts_block(data: bytes, start: int, form: Form) -> bool:
    end = form.end(data, start) or 0
    return _is_record_word(data, start + SIZE, form) and _is_block(
        data[start:end], end - start, form
    )


def _block_evidence(sample: bytes, form: Form) -> tuple[bool, bool]:
    """Whether the first block is whole, and whether another or the file's end follows it."""
    end = form.end(sample, 0) or 0
    is_last = not sample[end:].strip(_END_MARKS)
    return end <= len(sample), is_last or _starts_block(sample, end, form)


def _is_block(block: bytes, length: int, form: Form) -> bool:
    """Whether records fill it exactly, as far as it is there."""
    start: int | None = SIZE
    while start is not None and start + SIZE <= len(block):
        start = form.end(block, start)
    return start is not None and (start == length or len(block) < length > start)


def bytes_before(data: bytes, start: int) -> int:
    """How many bytes of descriptor words the record whose text begins at `start` has."""
    word, block = start - SIZE, start - 2 * SIZE
    forms = [form for form in _FORMS if word >= 0 and _is_record_word(data, word, form)]
    if block >= 0 and any(_starts_block(data, block, form) for form in forms if form in _IBM_FORMS):
        return 2 * SIZE
    return SIZE if forms else 0


def unblocked(pieces: Iterator[bytes], form: Form, *, salvage: bool = False) -> Iterator[bytes]:
    """The records with their own words. To `salvage`, all from a fault on is passed as it is."""
    numbers, rest = count(1), b""
    for piece in pieces:
        data, start, blocks = rest + piece, 0, []
        while start + SIZE <= len(data) and (end := form.end(data, start) or 0) <= len(data):
            number = next(numbers)
            if end and _is_block(data[start:end], end - start, form):
                blocks.append(data[start + SIZE : end])
                start = end
            elif salvage:
                yield from chain(blocks, [data[start:]], pieces)
                return
            elif len(data) - start < limits.BLOCK_BYTES and not data[start:].strip(_END_MARKS):
                break
            else:
                message = f"The descriptor words (BDW and RDW) of block {number:,} are corrupt."
                raise refusal("FILE-006", message)
        rest = data[start:]
        yield b"".join(blocks)
    if not rest.strip(_END_MARKS):
        return
    if not salvage:
        raise refusal(
            "FILE-005",
            f"The file is truncated: block {next(numbers):,}, the last, is cut short of the "
            "length in its descriptor word.",
        )
    yield rest[SIZE:] if detect(rest) == form else rest
