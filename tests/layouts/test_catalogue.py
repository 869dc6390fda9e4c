import re
from pathlib import Path

import pytest

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.layouts import Catalogue, formats, get_format
from clearday.layouts.loading.names import SQL_WORDS
from tests.support.catalogues import BLOTTER, FEES, put_formats, sound_formats
from tests.support.files import SIMULATED
from tests.support.forms import read_bytes

AMOUNT = '[2, 12, "amount", "implied:2"]'


def test_the_record_types_of_each_format():
    assert {name: len(each.details) for name, each in SIMULATED.items()} == {
        "book-trades": 1,
        "cbrs-asset": 2,
        "cbrs-output": 2,
        "gcf-752": 12,
        "gcf-754": 9,
        "gsd-1017": 13,
        "gsd-1018": 1,
        "gsd-1019": 14,
        "gsd-137": 17,
        "loanet-input": 1,
        "loanet-output": 1,
        "nscc-03701": 1,
        "nscc-cts": 2,
        "nscc-utc": 1,
    }


@pytest.mark.parametrize(
    ("text", "right", "wrong", "cause"),
    [
        (FEES, 'title = "Fee"', 'title = "Fee', "not TOML"),
        (FEES, "record_length = 12", "record_lenght = 12", "Did you mean record_length"),
        (FEES, 'framing = "fixed"', 'framign = "fixed"', "Did you mean framing"),
        (FEES, "record_length = 12", 'record_length = "12"', "must be a whole number"),
        (FEES, "record_length = 12", "record_length = 0", "from 1 to 32,760"),
        (FEES, '"fixed"', '"csv"', "one of fixed, mro, table"),
        (FEES, "'HFEES'", "'H(FEES'", "not a regular expression"),
        (FEES, "'HFEES'", "'.*'", "found in any file"),
        (FEES, 'title = "Fee"', 'colour = "red"', "no key 'colour'"),
        (FEES, 'id = "F"', 'id = "H"', "header has this id"),
        (FEES, 'id = "F"', 'id = "FF"', "does not fit"),
        (FEES, '"FEES"}', '"FEESES"}', "text that fits bytes 2-5"),
        (FEES, "{file_id", "{fileid", "Did you mean file_id"),
        (FEES, "implied:2", "impled:2", "Did you mean implied"),
        (FEES, "implied:2", "implied:x", "takes a number"),
        (FEES, "implied:2", "text:2", "takes no number"),
        (FEES, "implied:2", "secret", "no kind 'secret'"),
        (FEES, "implied:2", "timestamp", "has 11 bytes; timestamp takes 21 or more"),
        (FEES, '"record_count", "int"', '"record_count", "text"', "has a meaning"),
        (FEES, "[2, 12,", "[3, 12,", "gap: it should start at byte 2"),
        (FEES, "[2, 12,", "[1, 12,", "overlaps"),
        (FEES, "[2, 12,", "[2, 11,", "filler for bytes 12-12"),
        (FEES, "[2, 12,", "[2, 13,", "the record's last, 12"),
        (FEES, AMOUNT, '[2, 12, "amount"]', "A field is"),
        (FEES, AMOUNT, '[2, 12, "record_id", "code"]', "named twice"),
        (FEES, '"amount"', '"Amount"', "small letters"),
        (FEES, '"amount"', '"a; drop"', "cannot name a field"),
        (FEES, '"amount"', '"order"', "SQL reserves it"),
        (FEES, '"amount"', '"xmin"', "SQL reserves it"),
        (FEES, '"amount"', '"file_id"', "Clearday has a column"),
        (FEES, '"amount"', '"business_date"', "Clearday has a column"),
        (FEES, '[2, 5, "file_id"', '[2, 5, "raw"', "Clearday has a column"),
        (FEES, '"amount"', f'"{"a" * 59}"', "too long"),
        (FEES, "[records.fee]", '[records."a b"]', "cannot name a record"),
        (FEES, "[records.fee]", "[records.unknown]", "has a meaning"),
        (FEES, "[records.fee]", f"[records.{'a' * 59}]", "too long a name"),
        (BLOTTER, '"date"]', '"date_ymd"]', "Did you mean date"),
        (BLOTTER, '"Net money"', '"TICKET"', "stands for reference already"),
        (BLOTTER, '["price"]', '["prize"]', "must be one of reference"),
        (BLOTTER, '["Sell"]', '["buy"]', "stands for 'B' already"),
        (BLOTTER, "{side =", "{amount =", "no code field 'amount'"),
        (BLOTTER, 'title = "Blotter"', "record_length = 80", "no key 'record_length'"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_has_its_line_and_stops_no_other_format(home, text, right, wrong, cause):
    catalogue = put_formats(home, bad=text.replace(right, wrong), good=FEES)
    (problem,) = catalogue.problems
    assert cause in problem.cause
    assert (problem.path.name, problem.line) == ("bad.toml", text.split(right)[0].count("\n") + 1)
    assert list(catalogue.formats) == [*formats(), "good"]
    with pytest.raises(UsageError, match=f"bad.toml, line {problem.line}: "):
        catalogue.get("bad")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "lacks the key framing"),
        (bytes(range(256)), "not TOML"),
        (FEES.replace('id = "F"\n', ""), "records.fee lacks the key id"),
        (FEES.replace("record_length = 12\n", ""), "lacks the key record_length"),
        (FEES.replace('"fixed"', '"mro"'), "from 240 to 2,048"),
        (BLOTTER.replace('"reference"', '"price_text"'), "the text of price"),
        (BLOTTER + '[records.other]\ncolumns = [["a", "text"]]', "one record type"),
        (
            FEES + f'[records.FEE]\nid = "G"\nfields = [[1, 1, "record_id", "code"], {AMOUNT}]',
            "share",
        ),
    ],
    ids=lambda value: value[-20:],
)
def test_a_mistake_of_a_whole(home, text, cause):
    (problem,) = put_formats(home, bad=text).problems
    assert cause in problem.cause


@pytest.mark.parametrize("text", [FEES, BLOTTER], ids=["fixed", "table"])
def test_no_value_of_any_type_raises(home, text):
    values = list(re.finditer(r"""(?<=[ \[])(?:"[^"]*"|'[^']*'|\d+|{.*})(?=[,\]}\n])""", text))
    assert len(values) > 20
    for value in values:
        for other in ("-1", '""', "[]", "[[1]]", "{a = 1}", "true", "2026-12-14"):
            catalogue = put_formats(home, x=text[: value.start()] + other + text[value.end() :])
            assert ("x" in catalogue.formats) != bool(catalogue.problems)


@pytest.mark.parametrize("name", ["gsd-137", "GSD_137", "ledger", "my fees", "1fees", "a__b"])
def test_a_name_that_is_taken_or_unsafe(home, name):
    catalogue = put_formats(home, **{name: FEES})
    assert [problem.path.stem for problem in catalogue.problems] == [name]
    assert catalogue.formats == formats()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_notepads_encodings(home, encoding):
    text = "\ufeff" * (encoding == "utf-16-be") + FEES.replace("Fees", "Gebühr €")
    catalogue = sound_formats(home, Fees=text.replace("\n", "\r\n").encode(encoding))
    assert catalogue.get("fees").title == "Gebühr €"


def test_what_else_lies_in_the_folder(home):
    folder = home.extensions / "formats"
    (folder / "old.toml").mkdir(parents=True)
    for name in ("fees.toml.txt", "._fees.toml", "notes.md"):
        (folder / name).write_text(FEES)
    causes = [problem.cause for problem in Catalogue.of_home(home).problems]
    assert ["Rename it fees.toml" in causes[0], "regular file" in causes[1]] == [True] * len(causes)


def test_two_homes_formats_of_one_name_never_mix(tmp_path):
    records = ["HFEES0501", "F00000001250", "T05010000001"]
    for scale, amount in [(2, "12.50"), (3, "1.250"), (2, "12.50")]:
        text = FEES.replace("implied:2", f"implied:{scale}")
        catalogue = sound_formats(Home(tmp_path / str(scale)), fees=text)
        assert str(read_bytes(records, catalogue=catalogue).rows[0]["amount"]) == amount
    assert "fees" not in formats()


def test_the_reserved_words_are_postgresqls(warehouse):
    with warehouse.connect() as connection:
        words = connection.execute("""
            select word from pg_get_keywords() where catcode in ('R', 'T')
            union select attname from pg_attribute where attnum < 0
        """).fetchall()
    assert {word for (word,) in words} <= SQL_WORDS


def test_the_manuals_formats_load(home):
    docs = Path(__file__).parents[2] / "docs"
    page = (docs / "adding-a-format.md").read_text() + (docs / "layouts.md").read_text()
    fees, table, editions = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    catalogue = sound_formats(home, fees=fees + editions, wires=table)
    records, rows = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    for content, expected in ((records, "fees"), (rows, "wires")):
        reader = read_bytes(content.encode(), catalogue=catalogue)
        assert (reader.format.name, reader.rows[0]["undecodable"]) == (expected, None)


def test_an_unknown_format_lists_the_known():
    with pytest.raises(UsageError, match="gsd-137"):
        get_format("gsd")
