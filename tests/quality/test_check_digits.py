from random import Random
from string import ascii_uppercase, digits

from stdnum import cusip, isin

from clearday.quality.sql.check_digits import is_cusip, isin_digit


def evaluate(warehouse, expression, texts):
    query = f"select {expression.replace('%', '%%')} from unnest(%s::text[]) as texts (text)"
    with warehouse.connect() as connection:
        return [value for (value,) in connection.execute(query, [texts])]


def test_cusips_agree_with_stdnum(warehouse):
    random = Random(1)
    bodies = ["".join(random.choices(digits + ascii_uppercase + "*@#", k=8)) for _ in range(500)]
    texts = [body + digit for body in ["00000000", "99999999", *bodies] for digit in digits]
    expected = [cusip.calc_check_digit(text[:8]) == text[8] for text in texts]
    assert evaluate(warehouse, is_cusip("text"), texts) == expected


def test_other_text_is_no_cusip(warehouse):
    texts = ["", "03783310", "0378331000", "38259p508", "0378 3100", "03783É100", "03783€100"]
    assert evaluate(warehouse, is_cusip("text"), [*texts, None]) == [False] * len(texts) + [None]


def test_isin_digits_agree_with_stdnum(warehouse):
    random = Random(2)
    texts = ["US" + "".join(random.choices(digits + ascii_uppercase, k=9)) for _ in range(500)]
    texts += ["ZZZZZZZZZZZ", "GB000263494"]
    expected = [isin.calc_check_digit(text) for text in texts]
    assert evaluate(warehouse, isin_digit("text"), [*texts, "US03783*€0"]) == [*expected, ""]
