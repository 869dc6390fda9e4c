"""The header that DTCC's AutoRoute may put before a file that it delivers."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Self

from clearday.reading.rules import refusal

HEADER = "1TRANS"
LENGTH = 133
"""In full. It may also end at byte 80, or be padded to the length of the file's records."""
_DATE = slice(6, 14)
_POSSIBLE_DUPLICATE = slice(45, 46)
_PRODUCT_ID = slice(46, 54)
_COUNT = slice(64, 73)
_PAST_CARD = slice(80, LENGTH)
_RELEASED = slice(101, 104)
_TEST_PRODUCTS = "0298"


def is_full_length(text: str) -> bool:
    """Whether the header that starts `text` goes on past byte 80."""
    return text[_RELEASED] == "RDT" or not text[_PAST_CARD].strip(" ")


def is_of_product(text: str, product_id: str) -> bool:
    """Whether `text` is the header of that product, or of its test."""
    test_id = _TEST_PRODUCTS + product_id[len(_TEST_PRODUCTS) :]
    return text.startswith(HEADER) and text[_PRODUCT_ID] in (product_id, test_id)


@dataclass(frozen=True)
class Header:
    number: int
    application_date: date | None
    is_possible_duplicate: bool
    is_test: bool
    stated_count: str

    @classmethod
    def read(cls, number: int, text: str) -> Self:
        try:
            day = datetime.strptime(text[_DATE].replace(" ", "?"), "%Y%m%d").date()
        except ValueError:
            day = None
        return cls(
            number,
            day,
            is_possible_duplicate=text[_POSSIBLE_DUPLICATE] == "1",
            is_test=text[_PRODUCT_ID].startswith(_TEST_PRODUCTS),
            stated_count=text[_COUNT].strip(),
        )

    def check_count(self, following: int) -> None:
        """No source says whether the count includes the header, so either passes."""
        stated = int(self.stated_count) if self.stated_count.isdecimal() else None
        if stated not in (following, following + 1):
            said = "is not a number" if stated is None else f"is {stated:,}"
            raise refusal(
                "FILE-008",
                f"The AutoRoute header's record count (bytes 65-73) {said}, but {following:,} "
                "records follow it: the file is incomplete, or was changed.",
                self.number,
            )
