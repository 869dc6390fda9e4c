"""A file that is out of its containers, seen as the text of records or as a table."""

import io
import re
from collections.abc import Callable, Hashable
from contextlib import ExitStack
from functools import cached_property
from itertools import islice
from typing import Any, BinaryIO, TypeVar
from weakref import finalize

from clearday.layouts import Edition
from clearday.reading import autoroute, envelope, limits
from clearday.reading.containers.streams import Unpacking, scratch_file
from clearday.reading.fixed.lines import sample_records
from clearday.reading.source import END_MARK, Source, open_source, read_blocks
from clearday.tables.forms import is_workbook, sheets_of
from clearday.tables.sheets import Sheet, TableFile

T = TypeVar("T")

TABLE_NAME = "The table"
_BLANK = f" \t\r\n\x85\xc2{END_MARK}"


class Content:
    def __init__(self, file: BinaryIO, code_page: str) -> None:
        self.file = file
        self._code_page = code_page
        self._first_block = next(read_blocks(file), b"")
        self._worked_out: dict[Hashable, Any] = {}
        self.is_workbook = is_workbook(self._first_block)

    def source(self) -> Source:
        """A new pass over the text, which ends any earlier one."""
        return open_source(self.file, self._code_page)

    def once(self, work: Callable[["Content", int], T], record_length: int) -> T:
        """Many editions ask the same of a file, and have few record lengths between them."""
        if (work, record_length) not in self._worked_out:
            self._worked_out[work, record_length] = work(self, record_length)
        result: T = self._worked_out[work, record_length]
        return result

    @cached_property
    def sample(self) -> str:
        """The start of the text. A workbook has none."""
        return "" if self.is_workbook else self.source().sample

    @property
    def is_empty(self) -> bool:
        return not self.is_workbook and not self.sample.strip(_BLANK)

    @cached_property
    def opening(self) -> tuple[list[str], str]:
        """The envelope's headers, and the sample after them."""
        return envelope.opening(self.sample.lstrip(_BLANK), _BLANK)

    def has_header_of(self, edition: Edition) -> bool:
        return bool(self.header_match(edition))

    def header_match(self, edition: Edition) -> int:
        """0 unless the header has its signature; the more of the header that takes, the higher."""
        signature = edition.header_signature
        match = signature and re.match(signature, self.opening[1])
        return match.end() + 1 if match else 0

    def has_envelope_of(self, edition: Edition) -> bool:
        headers, rest = self.opening
        # Records of no known shape are not vouched for by the product that they came as.
        if not rest or rest.startswith(envelope.TRAILER):
            first = "".join(headers[:1])
            if any(autoroute.is_of_product(first, id) for id in edition.autoroute_ids):
                return True
        header = "".join(headers[-1:])
        # The first digit tells a test from production.
        systems = (id[1:] for id in edition.datatrak_ids)
        return header.startswith(envelope.HEADER) and header[envelope.SYSTEM_ID][1:] in systems

    def count_signed_by(self, edition: Edition) -> int:
        """How many of the first records have one of its signatures."""
        if not (signatures := [re.compile(pattern) for pattern in edition.signatures]):
            return 0
        return max(
            sum(any(each.match(record) for each in signatures) for record in records)
            for records in self.once(_first_records, edition.record_length)
        )

    @cached_property
    def sheets(self) -> list[Sheet]:
        """Each way to read it as a table."""
        stack = ExitStack()
        finalize(self, stack.close)
        file = self.file
        if isinstance(file, Unpacking):  # which would start again at each step back
            file = scratch_file(stack)
            file.writelines(read_blocks(self.file))
        return sheets_of(TableFile(TABLE_NAME, lambda: io.BufferedReader(_Cursor(file), 2**16)))

    @cached_property
    def sampled_sheets(self) -> list[Sheet]:
        """Enough to find a header, so that a large file which is no table is not read twice."""
        if self.is_workbook:
            return self.sheets
        start = self._first_block
        if len(start) == limits.BLOCK_BYTES:
            # A letter cut in half would make UTF-8 pass for another encoding.
            start = start.rstrip(bytes(range(0x80, 0x100)))
        return sheets_of(TableFile(TABLE_NAME, lambda: io.BytesIO(start)))


def _first_records(content: Content, record_length: int) -> list[list[str]]:
    # The sender may have counted an accent as one character, which moves the bytes after it.
    readings = {content.sample, content.sample.encode("latin-1").decode(errors="replace")}
    return [
        list(islice(filter(None, sample_records(text, record_length)), limits.RECORDS_ASKED))
        for text in readings
    ]


class _Cursor(io.RawIOBase):
    """A place of its own in a file that others read too."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._position = file, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._file.seek(self._position)
        self._position = self._file.seek(offset, whence)
        return self._position

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._position)
        data = self._file.read(len(buffer))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)
