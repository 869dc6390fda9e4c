"""Undoes what a transfer did to a file's bytes: UTF-16, EBCDIC, low-values, descriptor words.

Text leaves here with one character for each byte, as Latin-1 would give it, because layouts count
bytes. UTF-8 stays spelled out until `accents` knows which record it belongs to.
"""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count
from typing import BinaryIO

from clearday.reading import descriptors, limits
from clearday.reading.rules import refusal

END_MARK = "\x1a"
# Byte 0x85 is NEL, but also ends the UTF-8 spelling of a few letters, such as Å.
LATIN1_NEL = re.compile("(?<![\xc3-\xc5])\x85")
LINE_END = re.compile(f"\r*\n|\r|\xc2\x85|{LATIN1_NEL.pattern}")
_START = 256
_ASCII_COMMON = b" 0123456789"
_EBCDIC_COMMON = _ASCII_COMMON.decode().encode("cp037")


@dataclass(frozen=True)
class Source:
    """One pass over a file: `records` if descriptor words mark them off, else `blocks`."""

    sample: str
    """The start of the text; with descriptor words, as lines."""
    is_ebcdic: bool
    blocks: Iterator[str]
    records: Iterator[list[str]] | None = None


def open_source(file: BinaryIO, code_page: str) -> Source:
    first, blocks = _peek(read_blocks(file))
    if encoding := utf16_encoding(first):
        first, blocks = _peek(_from_utf16(blocks, encoding))
    if first.startswith(codecs.BOM_UTF8):
        first = next(blocks).removeprefix(codecs.BOM_UTF8)
        blocks = chain([first], blocks)
    sample = first[: limits.SAMPLE_BYTES]
    is_ebcdic = _is_ebcdic(sample)
    table = ebcdic_table(code_page) if is_ebcdic else None
    if form := descriptors.detect(sample):
        blocks = descriptors.unblocked(blocks, form) if form.is_blocked else blocks
        batches = _without_line_ends(_described_records(blocks, form, table))
        records = next(batches)
        lines = "\n".join(records[: limits.SAMPLE_BYTES // 200])
        return Source(f"{lines}\n", is_ebcdic, iter(()), chain([records], batches))
    return Source(to_text(sample, table), is_ebcdic, (to_text(block, table) for block in blocks))


def read_blocks(file: BinaryIO) -> Iterator[bytes]:
    """Starts from the file's first byte. Every block but the last is full."""
    file.seek(0)
    yield from iter(lambda: file.read(limits.BLOCK_BYTES), b"")


def _peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    first = next(blocks, b"")
    return first, chain([first], blocks)


def _is_ebcdic(sample: bytes) -> bool:
    """A start that leaves no doubt decides, as a file in the other encoding may be joined to it."""
    ebcdic, ascii = (_share(sample[:_START], each) for each in (_EBCDIC_COMMON, _ASCII_COMMON))
    if max(ebcdic, ascii) < 32 + 8 * min(ebcdic, ascii):
        ebcdic, ascii = (_share(sample, each) for each in (_EBCDIC_COMMON, _ASCII_COMMON))
    return ebcdic > ascii


def _share(sample: bytes, wanted: bytes) -> int:
    return len(sample) - len(sample.translate(None, wanted))


def to_text(block: bytes, table: bytes | None) -> str:
    return (block.translate(table) if table else block.replace(b"\0", b" ")).decode("latin-1")


def ebcdic_table(code_page: str) -> bytes:
    # Python has no cp1047, which is cp037 with three pairs of signs exchanged.
    codec = "cp037" if code_page == "cp1047" else code_page
    table = bytearray(bytes(range(256)).decode(codec).encode("latin-1"))
    if code_page == "cp1047":
        for one, other in ((0x5F, 0xB0), (0xAD, 0xBA), (0xBB, 0xBD)):
            table[one], table[other] = table[other], table[one]
    # Low-value and NEL; and the ASCII line feed, tab and end mark that tools add after conversion.
    for byte, character in {0x00: " ", 0x15: "\n", 0x0A: "\n", 0x09: "\t", 0x1A: END_MARK}.items():
        table[byte] = ord(character)
    return bytes(table)


def utf16_encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = any(start[:64:2]), any(start[1:64:2])
    if even == odd or len(start) < 64:
        return None
    return "utf-16-le" if even else "utf-16-be"


def _from_utf16(blocks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in blocks:
            yield decoder.decode(block).encode()
    except UnicodeError:
        raise refusal("FILE-006", "The file's UTF-16 encoding is corrupt.") from None
    if decoder.getstate()[0] not in (b"", END_MARK.encode()):
        raise refusal("FILE-005", "The file is truncated: its UTF-16 text is cut in a character.")


def _without_line_ends(batches: Iterator[list[str]]) -> Iterator[list[str]]:
    """Some senders end a described record as a line too. A print image may end so by itself."""
    first = next(batches)
    match = re.search(rf"(?:{LINE_END.pattern})\Z", first[0])
    for records in chain([first], batches):
        yield [record.removesuffix(match[0]) for record in records] if match else records


def _described_records(
    blocks: Iterator[bytes], form: descriptors.Form, table: bytes | None
) -> Iterator[list[str]]:
    numbers, rest = count(1), b""
    word, uncounted = descriptors.SIZE, form.uncounted
    high, low = (0, 1) if form.byte_order == "big" else (1, 0)
    for block in blocks:
        data = rest + block
        text, records, start = to_text(data, table), [], 0
        while start + word <= len(data):
            end = start + (data[start + high] << 8 | data[start + low]) + uncounted
            if end > len(data):
                break
            number = next(numbers)
            if data[start + 2] or data[start + 3] or end < start + word:
                message = f"The record descriptor word (RDW) of record {number:,} is corrupt."
                raise refusal("FILE-006", message, number)
            records.append(text[start + word : end])
            start = end
        rest = data[start:]
        if records:
            yield records
    if rest.strip(b"\x1a\r\n"):
        number = next(numbers)
        raise refusal(
            "FILE-005",
            f"The file is truncated: record {number:,}, the last, is cut short of the length in "
            "its descriptor word.",
            number,
        )
