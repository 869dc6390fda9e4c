"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal

from clearday.tables.problems import CellError

SPREADSHEET_DIGITS = 15
_SHORTENED_FROM = 10**11

_SCIENTIFIC = re.compile(r"-?\d(?:[.,](?P<fraction>\d+))?[eE](?P<exponent>[-+]?\d\d?)", re.ASCII)
_GAPS = "' \xa0\u202f\u2019"
_BY_DECIMAL_MARK = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}{_GAPS}])\d{{3}}(?:(?P=gap)\d{{3}})*)"
        rf"(?:[{mark}](?P<fraction>\d*))?",
        re.ASCII,
    )
    for mark, other in ((".", ","), (",", "."))
}
_MINUS = ("-", "\u2212", "()", "DR")
_PLAIN = re.compile(
    r"-?(?:[0-9]{1,40}|[1-9][0-9]{0,2}(?:,[0-9]{3}){1,12}(?=\.))(?:\.(?:[0-9]{1,2}|[0-9]{4,40}))?"
)
"""Most numbers, which read one way only."""
_DECORATED = re.compile(
    r"(?P<sign>[-+\u2212(]?)\s*(?:US\$|USD|\$)?\s*(?P<inner_sign>[-+\u2212(]?)"
    r"(?P<digits>.*?\d[.,]?)\s*(?P<millions>MM)?\s*(?:USD|\$)?\s*(?P<last_sign>[-+)]|[DC]R|)",
    re.IGNORECASE,
)


def parse_number(
    text: str, decimals: int, decimal_mark: Callable[[], str | None], is_quantity: bool = False
) -> Decimal:
    """`decimal_mark` is asked only about a number that reads two ways, such as `1,234`."""
    if _PLAIN.fullmatch(text):
        return Decimal(text.replace(",", ""))
    if scientific := _SCIENTIFIC.fullmatch(text):
        number = Decimal(text.replace(",", "."))
        shown = len(scientific["fraction"] or "") - int(scientific["exponent"])
        if shown < decimals and not (is_quantity and abs(number) < _SHORTENED_FROM):
            raise CellError("was shortened by a spreadsheet. Give the column a number format")
        return number
    if re.fullmatch(r"[^A-Za-z]*\d ?[Mm]", text):
        raise CellError("could be thousands or millions. Write it in full, or with MM for millions")
    readings = _readings(text)
    if not readings:
        raise CellError("is not a number")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if mark := decimal_mark():
        return readings[mark]
    either = " or ".join(f"{number:f}" for number in readings.values())
    raise CellError(f"could be {either}. Write it with no thousands mark, and not with 3 decimals")


def decimal_marks_in(texts: Iterable[str]) -> set[str]:
    """The marks that some number proves to be the decimal one, as `187.25` and `1,234,567` do."""
    marks: set[str] = set()
    for text in texts:
        if len(readings := _readings(text)) == 1:
            marks |= readings.keys()
    return marks


def from_float(number: float) -> Decimal:
    """The number that was meant: 0.3 for the 0.30000000000000004 that a formula leaves."""
    if not abs(number) < 10**SPREADSHEET_DIGITS:
        raise CellError(
            f"has more than the {SPREADSHEET_DIGITS} digits that a spreadsheet keeps. "
            "Make the column text, and type it again"
        )
    shown = Decimal(f"{number:.{SPREADSHEET_DIGITS}g}")
    # Past a trillion, what the fifteenth digit hides may be a cent.
    is_noise = len(shown.as_tuple().digits) < SPREADSHEET_DIGITS and abs(number) < 1e12
    return shown if is_noise or shown == number else Decimal(repr(number))


def without_noise(number: Decimal, decimals: int, holds_more: bool) -> Decimal:
    """995000.25 for 995000.2500000001. Where more decimals fit, only a float's last may go."""
    if len(f"{number:f}".replace(".", "").strip("-0")) < SPREADSHEET_DIGITS or abs(number) > 1e15:
        return number
    nearest = round(number, decimals)
    noise = min(10.0 ** -(decimals + 3), float(abs(number)) * 1e-14 if holds_more else 1)
    return nearest if abs(number - nearest) < noise else number


def _readings(text: str) -> dict[str, Decimal]:
    """What the text means under each decimal mark that it fits."""
    decorated = _DECORATED.fullmatch(text) if len(text) < 100 else None
    if not decorated:
        return {}
    signs = decorated["sign"] + decorated["inner_sign"] + decorated["last_sign"].upper()
    if signs not in ("", "+", "CR", *_MINUS):
        return {}
    return {
        mark: Decimal(
            f"{'-' if signs in _MINUS else ''}0{re.sub('[^0-9]', '', parts['whole'])}"
            f".{parts['fraction'] or ''}E{6 if decorated['millions'] else 0}"
        )
        for mark, pattern in _BY_DECIMAL_MARK.items()
        if (parts := pattern.fullmatch(decorated["digits"]))
    }
