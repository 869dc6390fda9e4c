import pytest
from openpyxl import Workbook

from clearday.core.errors import UsageError
from clearday.quality.lists.security_master import Security, security_master_of
from clearday.settings import Settings


def read(home, content):
    (home.root / "master").write_bytes(content.encode() if isinstance(content, str) else content)
    return security_master_of(home, Settings(security_master="master"))


@pytest.mark.parametrize(
    "content",
    [
        "037833100\n38259P508",
        "\ufeffCUSIP\r\n037833100\r\n\r\n38259p508\r\n\x1a",
        "Name;Cusip #\nApple, Inc.;37833100\nGoogle; 38259P 50 8\nTotal\n",
        'Our CUSIP list, December\n\n"CUSIP"\t"Name"\n"037833100"\tA\n38259P508\tB\n'.encode(
            "utf-16"
        ),
        "DATE|CUSIP|SYMBOL\n20261214|037833100|A\n20261214|38259P508|B\nTrailer record count 2\n",
        "ISIN,name\nUS0378331005,A\nUS38259P5089,B\n",
        'Société,="037833100"\nB,38259P508\n'.encode("cp1252"),
    ],
)
def test_a_list_reads_the_same_however_it_was_saved(home, content):
    master = read(home, content)
    assert set(master.securities) == {"037833100", "38259P508"}
    assert master.supplies == {"security master"}


def test_a_workbook_with_agents(home):
    workbook = Workbook()
    workbook.active.append(["CUSIP", "Transfer agent", "unsponsored_adr"])
    workbook.active.append([37833100, 777])
    workbook.active.append(["38259P508", None, True])
    workbook.save(home.root / "master.xlsx")
    master = security_master_of(home, Settings(security_master="master.xlsx"))
    assert master.securities == {
        "037833100": Security("00000777", False),
        "38259P508": Security(None, True),
    }
    assert len(master.supplies) == 3


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("cusip\n037833100\n3.78E+07\n", "row 3: '3.78E\\+07' is not a CUSIP"),
        ("cusip\n03783310\n", "row 2"),
        ("cusip,unsponsored adr\n037833100,maybe\n", "row 2: expected Y or N"),
        ("cusip\n", "lists no security"),
        ("ticker\nAAPL\n", "no column headed CUSIP"),
    ],
)
def test_a_doubtful_list_is_a_located_error(home, content, problem):
    with pytest.raises(UsageError, match=problem):
        read(home, content)


def test_a_missing_list_is_named(home):
    with pytest.raises(UsageError, match=r"security_master: .*gone\.csv: No such file"):
        security_master_of(home, Settings(security_master="gone.csv"))
