"""What DTCC may put around a file: DATATRAK's header and trailer, and AutoRoute's header."""

import re
from datetime import date, datetime

from clearday.core.findings import Finding
from clearday.reading import autoroute
from clearday.reading.rules import refusal, warning

HEADER, TRAILER = "HDR.S", "END.S"
HEADERS = (autoroute.HEADER, HEADER)
"""In the order in which a file may have both."""
RECORDS = (*HEADERS, TRAILER)
CARD_LENGTH = 80
SYSTEM_ID = slice(5, 10)
_DATE = slice(26, 34)
_COUNT = slice(26, 33)
_EXPANDED_COUNT = slice(34, 43)


def unbroken_length(text: str, record_length: int) -> int:
    """The length of the envelope record that starts `text`, where no line end shows it."""
    is_long = text.startswith(autoroute.HEADER) and autoroute.is_full_length(text)
    own = autoroute.LENGTH if is_long else CARD_LENGTH
    return own if text[own:record_length].strip(" ") else max(own, record_length)


def opening(text: str, between: str, record_length: int = 0) -> tuple[list[str], str]:
    """The envelope's headers that start `text`, and the rest, without any of `between`."""
    headers = []
    for start in HEADERS:
        if text.startswith(start):
            headers.append(re.split("[\r\n\x85]", text[: unbroken_length(text, record_length)])[0])
            text = text[len(headers[-1]) :].lstrip(between)
    return headers, text


class Envelope:
    """Is told of each envelope record, with its place among the file's records, from 0."""

    def __init__(self, findings: list[Finding]) -> None:
        self.date: date | None = None
        self.is_test = False
        self._findings = findings
        self._autoroute: autoroute.Header | None = None
        self._has_header = False
        self._trailer: tuple[int, int, str] | None = None

    @property
    def has_trailer(self) -> bool:
        return self._trailer is not None

    @property
    def record_count(self) -> int:
        return (self._autoroute is not None) + self._has_header + self.has_trailer

    def take(self, place: int, number: int, text: str) -> None:
        if _runs_on(text):
            message = f"Record {number:,}, an envelope's, has more records in the same line."
            raise refusal("FILE-007", message, number)
        if text.startswith(TRAILER) and not self._trailer:
            self._trailer = place, number, text
        elif text.startswith(autoroute.HEADER) and place == 0:
            self._read_autoroute(number, text)
        elif text.startswith(HEADER) and place == (self._autoroute is not None):
            self._read_header(number, text)
        else:
            raise refusal(
                "FILE-007",
                f"Record {number:,} is a DATATRAK or AutoRoute header or trailer inside the file. "
                "Was a transmission joined to records that have no header?",
                number,
            )

    def finish(self, total: int) -> None:
        """`total` counts all of the file's records, the envelope's too."""
        self._finish_datatrak(total)
        if self._autoroute:
            self._autoroute.check_count(total - 1)

    def _finish_datatrak(self, total: int) -> None:
        if not self._trailer:
            if self._has_header:
                raise refusal(
                    "FILE-007",
                    "The DATATRAK envelope has a header but no trailer (END.S): "
                    "the file is incomplete, probably truncated.",
                )
            return
        place, number, text = self._trailer
        if place != total - 1:
            message = f"Records follow the DATATRAK trailer (END.S) in record {number:,}."
            raise refusal("FILE-007", message, number)
        if not self._has_header:
            raise refusal(
                "FILE-007",
                "The DATATRAK envelope has a trailer but no header (HDR.S): "
                "the start of the file may be missing.",
                number,
            )
        _check_count(text, total - self.record_count, number)

    def _read_autoroute(self, number: int, text: str) -> None:
        self._autoroute = header = autoroute.Header.read(number, text)
        self.date, self.is_test = header.application_date, header.is_test
        if not self.date:
            message = "The AutoRoute header's date, bytes 7-14, is not a real CCYYMMDD date."
            self._findings.append(warning("FILE-009", message, number))
        if header.is_possible_duplicate:
            message = "AutoRoute marks this transmission as a possible duplicate (byte 46)."
            self._findings.append(warning("FILE-018", message, number))

    def _read_header(self, number: int, text: str) -> None:
        self._has_header = True
        self.is_test |= text[SYSTEM_ID].startswith("4")
        try:
            submitted = datetime.strptime(text[_DATE].replace(" ", "?"), "%m%d%Y").date()
            self.date = self.date or submitted
        except ValueError:
            message = "The DATATRAK header's date, bytes 27-34, is not a real MMDDCCYY date."
            self._findings.append(warning("FILE-009", message, number))


def _runs_on(text: str) -> bool:
    """What follows an envelope's record with no line end between would be dropped with it."""
    if text.startswith(autoroute.HEADER):
        return bool(text[autoroute.LENGTH :].strip())
    return any(start in text[_DATE.start :] for start in RECORDS)


def _check_count(trailer: str, found: int, number: int) -> None:
    stated, expanded, wrap = trailer[_COUNT].strip(), trailer[_EXPANDED_COUNT].strip(), 10**7
    if stated in ("", "0000000", "9999999") and expanded.isdecimal() and int(expanded):
        stated, wrap = expanded, 10**9
    if stated and not (stated.isdecimal() and int(stated) == found % wrap):
        said = f"is {int(stated):,}" if stated.isdecimal() else "is not a number"
        raise refusal(
            "FILE-008",
            f"The DATATRAK trailer's record count {said}, but the envelope holds {found:,}.",
            number,
        )
