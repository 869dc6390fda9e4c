"""The DATATRAK header and trailer that a transmission to or from DTCC may have around it."""

from datetime import date, datetime

from clearday.core.findings import Finding
from clearday.reading.rules import refusal, warning

HEADER, TRAILER = "HDR.S", "END.S"
CARD_LENGTH = 80
SYSTEM_ID = slice(5, 10)
_DATE = slice(26, 34)
_COUNT = slice(26, 33)


def unbroken_length(text: str, record_length: int) -> int:
    """The length of the envelope record that starts `text`, where no line end shows it."""
    return CARD_LENGTH if text[CARD_LENGTH:record_length].strip(" ") else record_length


class Envelope:
    """Is told of each envelope record, with its place among the file's records, from 0."""

    def __init__(self, findings: list[Finding]) -> None:
        self.date: date | None = None
        self.is_test = False
        self._findings = findings
        self._has_header = False
        self._trailer: tuple[int, int, str] | None = None

    @property
    def record_count(self) -> int:
        return self._has_header + (self._trailer is not None)

    def take(self, place: int, number: int, text: str) -> None:
        if text.startswith(TRAILER) and not self._trailer:
            self._trailer = place, number, text
        elif text.startswith(HEADER) and place == 0:
            self._read_header(number, text)
        else:
            raise refusal(
                "FILE-007",
                f"Record {number:,} is a DATATRAK header or trailer inside the file. "
                "A file holds one transmission: were two joined?",
                number,
            )

    def finish(self, total: int) -> None:
        """`total` counts all of the file's records, the envelope's too."""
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
        _check_count(text[_COUNT].strip(), total - self.record_count, number)

    def _read_header(self, number: int, text: str) -> None:
        self._has_header = True
        self.is_test = text[SYSTEM_ID].startswith("4")
        try:
            self.date = datetime.strptime(text[_DATE].replace(" ", "?"), "%m%d%Y").date()
        except ValueError:
            message = "The DATATRAK header's date, bytes 27-34, is not a real MMDDCCYY date."
            self._findings.append(warning("FILE-009", message, number))


def _check_count(stated: str, found: int, number: int) -> None:
    if stated and not (stated.isdecimal() and int(stated) == found % 10**7):
        said = f"is {int(stated):,}" if stated.isdecimal() else "is not a number"
        raise refusal(
            "FILE-008",
            f"The DATATRAK trailer's record count {said}, but the envelope holds {found:,}.",
            number,
        )
