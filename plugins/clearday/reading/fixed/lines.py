"""Splits the text of a fixed-length format into records, with or without line ends."""

import re
from collections.abc import Iterator

from clearday.core.findings import RefusedFileError
from clearday.layouts import Edition
from clearday.reading import accents, autoroute, envelope, limits
from clearday.reading.rules import refusal
from clearday.reading.source import END_MARK, LATIN1_NEL, Source

UTF8_NEL = "\xc2\x85"
_ENDINGS = f"\r\n{UTF8_NEL}{END_MARK}"
_PADDING = f" \t{_ENDINGS}"


def split_records(source: Source, edition: Edition) -> Iterator[list[str]]:
    """Every record in order, blank ones too, so that its place is its line number."""
    if source.records:
        return source.records
    if line_end := _line_end(source.sample, edition.record_length):
        return _lines(source.blocks, line_end, edition)
    return _unbroken(source.blocks, edition)


def sample_records(sample: str, record_length: int) -> list[str]:
    """The first records, were they of this length."""
    if line_end := _line_end(sample, record_length):
        return _split(sample, line_end)
    _, records = envelope.opening(sample.lstrip(_ENDINGS), _ENDINGS, record_length)
    return _cut(records, record_length)


def cut_short(number: int, size: int, record_length: int) -> RefusedFileError:
    return refusal(
        "FILE-005",
        f"The file is truncated or incomplete: record {number:,}, the last, is cut short at "
        f"{size:,} of {record_length:,} bytes, with no line end.",
        number,
    )


def too_long(number: int) -> RefusedFileError:
    return refusal(
        "FILE-004",
        f"Record {number:,} is too long: its length passes the limit of "
        f"{limits.MAX_RECORD_BYTES:,} bytes.",
        number,
    )


def _line_end(sample: str, record_length: int) -> str | None:
    """What most lines end in. A stray one, or one at the very end, does not make a file lines."""
    line_feeds = sample.count("\n")
    counts = {
        "\n": line_feeds,
        "\r": sample.count("\r") - line_feeds,
        UTF8_NEL: sample.count(UTF8_NEL),
        "\x85": 0 if sample.isascii() else len(LATIN1_NEL.findall(sample)),
    }
    line_end = max(counts, key=counts.__getitem__)
    if not counts[line_end]:
        return None
    lines = [
        line
        for line in _split(sample, line_end)
        if line.lstrip(_PADDING) and not line.startswith(envelope.TRAILER)
        if not line.startswith(envelope.HEADERS) or len(line) > max(record_length, autoroute.LENGTH)
    ]
    single = sum(len(line) < 2 * record_length or line[record_length:].isspace() for line in lines)
    return line_end if 2 * single >= len(lines) else None


def _split(text: str, line_end: str) -> list[str]:
    if line_end == "\x85":
        text = LATIN1_NEL.sub("\n", text)
    elif line_end == UTF8_NEL:
        text = text.replace(UTF8_NEL, "\n")
    if "\r" in text:
        # A second conversion to Windows' line ends doubles the CR.
        text = text.replace("\r\n", "\n").replace("\r\n", "\n")
        if line_end == "\r":
            text = text.replace("\r", "\n")
    return text.split("\n")


def _lines(blocks: Iterator[str], line_end: str, edition: Edition) -> Iterator[list[str]]:
    record_length = edition.record_length
    rest, count, were_full = "", 0, None
    for block in blocks:
        *lines, rest = _split(rest + block, line_end)
        if were_full is None:
            were_full = _are_mostly_full(lines, record_length)
        count += len(lines)
        yield lines
        if len(rest) > limits.MAX_RECORD_BYTES:
            raise too_long(count + 1)
    last = rest.rstrip(f"\r{END_MARK}")
    is_whole = "\r" in rest or len(last) >= record_length or last.startswith(envelope.TRAILER)
    is_whole |= _ends_short(edition)
    # A stripped line never ends in a blank.
    if last.strip(_PADDING) and not is_whole and (were_full or last.endswith(" ")):
        raise cut_short(count + 1, len(last), record_length)
    yield [last]


def _ends_short(edition: Edition) -> bool:
    """Then it is the trailer, or the lack of one, that shows whether the file is whole."""
    return edition.trailer is not None and edition.trailer.is_unpadded


def _unpadded_header(text: str, edition: Edition) -> str:
    """The header that starts `text`, with what blanks follow it, if it may be shorter."""
    header = edition.header
    if not (header and header.is_unpadded):
        return ""
    if text[header.fields[header.id_field].span].strip() != header.id:
        return ""
    record = text[: edition.record_length]
    return record[: len(record) - len(record[header.last_field_end :].lstrip(" "))]


def _are_mostly_full(lines: list[str], record_length: int) -> bool:
    lengths = [
        len(line)
        for line in lines[:1000]
        if line.lstrip(_PADDING) and not line.startswith(envelope.HEADERS)
    ]
    return 2 * sum(length >= record_length for length in lengths) >= len(lengths) > 0


def _cut(text: str, length: int) -> list[str]:
    return re.findall(f"(?s).{{1,{length}}}", text)


def _unbroken(blocks: Iterator[str], edition: Edition) -> Iterator[list[str]]:
    length = edition.record_length
    longest = max(length, envelope.CARD_LENGTH)
    rest, count = "", 0
    for block in blocks:
        text = rest + block
        if not count:
            headers, text = envelope.opening(text.lstrip(_ENDINGS), _ENDINGS, length)
            if header := _unpadded_header(text, edition):
                headers, text = [*headers, header], text[len(header) :]
            count = len(headers)
            yield headers
        # The last few records wait: the next block, or the end of the file, says where they end.
        records, rest = _take_records(text, len(text) - 8 * longest, edition)
        count += len(records)
        yield records
    text = rest.rstrip(_ENDINGS)
    body, found, trailer = text.rpartition(envelope.TRAILER)
    if not found or len(trailer) > longest:
        body, found, trailer = text, "", ""
    body = body.rstrip(_ENDINGS)
    records, rest = _take_records(body, len(body) - length + 1, edition)
    if rest.strip(_PADDING) and _ends_short(edition):
        records.append(rest)
    elif rest.strip(_PADDING):
        raise cut_short(count + len(records) + 1, len(rest), length)
    yield [*records, found + trailer]


def _take_records(text: str, stop: int, edition: Edition) -> tuple[list[str], str]:
    """The records that start before `stop`, and the text after them."""
    length = edition.record_length
    if text.isascii():
        end = max(0, -(-stop // length) * length)
        return _cut(text[:end], length), text[end:]
    records, start = [], 0
    while start < stop:
        record = text[start : start + length]
        if not record.isascii():
            record = _accented_record(text[start : start + 6 * length], edition)
        records.append(record)
        start += len(record)
    return records, text[start:]


def _accented_record(text: str, edition: Edition) -> str:
    """A record of UTF-8 ends after its length in bytes or in characters: where the next starts."""
    by_bytes = edition.record_length
    by_characters = accents.bytes_taken(text, by_bytes)
    if by_characters == by_bytes or len(text) == by_bytes:
        return text[:by_bytes]

    def evidence(end: int) -> tuple[bool, int, bool]:
        following = text[end:]
        signs = sum(bool(re.match(pattern, following)) for pattern in edition.signatures)
        return not following, signs, not following.startswith(" ")

    return text[: max(by_bytes, by_characters, key=evidence)]
