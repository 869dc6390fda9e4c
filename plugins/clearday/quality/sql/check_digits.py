"""Check digits as plain SQL expressions: a function called for each row costs ten times more."""

from string import ascii_uppercase, digits

_CUSIP_ALPHABET = digits + ascii_uppercase + "*@#"
_FOREIGN = 100
"""The weight of a character outside the alphabet: more than any CUSIP's weights add up to."""


def _weights(factor: int) -> str:
    """A table of what each ASCII character adds to a CUSIP's sum."""
    table = bytearray([_FOREIGN] * 128)
    for value, character in enumerate(_CUSIP_ALPHABET):
        table[ord(character)] = sum(divmod(value * factor, 10)) % 10
    return f"decode('{table.hex()}', 'hex')"


def is_cusip(text: str) -> str:
    """True for nine characters that end in their check digit; null for null."""
    total = " + ".join(
        f"get_byte({_weights(2 - place % 2)}, least(ascii(substr({text}, {place}, 1)), 127))"
        for place in range(1, 9)
    )
    return f"(length({text}) = 9 and {_complement(total)} = right({text}, 1))"


def isin_digit(text: str) -> str:
    """The check digit of a country and issue id; empty if they hold a foreign character."""
    # Letters count as two digits, and Luhn's sum then runs from the right.
    spelled = text
    for value, letter in enumerate(ascii_uppercase, start=10):
        spelled = f"replace({spelled}, '{letter}', '{value}')"
    total = " + ".join(
        f"get_byte({_weights(1 + place % 2)}, ascii(substr(luhn.digits, {place}, 1)))"
        for place in range(1, 23)
    )
    padded = f"select reverse(lpad({spelled}, 22, '0')) as digits offset 0"
    return (
        f"(select case when luhn.digits ~ '^[0-9]+$' then ((10 - mod({total}, 10)) % 10)::text "
        f"else '' end from ({padded}) as luhn)"
    )


def _complement(total: str) -> str:
    """The digit that brings a sum to a multiple of ten; empty past the highest possible sum."""
    return f"substr(repeat('0987654321', 8), {total} + 1, 1)"
