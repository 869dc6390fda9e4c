import pytest
from openpyxl import Workbook

from clearday.cli.checkup import checks
from clearday.core.errors import UsageError
from clearday.preflight.check import check_files
from clearday.quality.lists.firm_directory import MAX_FIRMS, firm_directory_of
from clearday.settings import Settings
from tests.support.files import DAY, make_file
from tests.support.pipeline import rows, stage

SETTINGS = Settings(firm_directory="firms")


def read(home, content):
    (home.root / "firms").write_bytes(content.encode() if isinstance(content, str) else content)
    return firm_directory_of(home, SETTINGS)


@pytest.mark.parametrize(
    "content",
    [
        "0501\n777",
        "\ufeffOur firms\r\n\r\nName;Clearing No.\r\nUs, Inc.;501\r\nThem; 00000777\r\nTotal\r\n",
        'Participant ID\tName\n"0501"\tA\n0777\tB\n'.encode("utf-16"),
        'Société,="0501"\nB,777\n'.encode("cp1252"),
    ],
)
def test_a_list_reads_the_same_however_it_was_saved(home, content):
    assert set(read(home, content).firms) == {"501", "777"}


def test_a_workbook_in_which_a_firm_has_a_row_for_each_type(home):
    workbook = Workbook()
    for row in ["Firm number", "Firm type", "Fund"], [501, "nscc"], [501.0, "DTCPRT", True]:
        workbook.active.append(row)
    workbook.save(home.root / "firms.xlsx")

    directory = firm_directory_of(home, Settings(firm_directory="firms.xlsx"))

    assert directory.firms == {"501": {"NSCPRT", "DTCPRT", "FUND"}}


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("number\n501\n5.01E+02\n", "row 3: '5.01E\\+02' is not a firm number"),
        ("number,type\n501,NSC\n", "row 2: 'NSC' is no type of firm"),
        ("number,fund\n501,maybe\n", "row 2: expected Y or N"),
        ("number\n", "lists no firm"),
        ("name\nUs\n", "no column headed Firm number"),
        ("\n".join(map(str, range(MAX_FIRMS + 1))), "too many firms"),
    ],
    ids=range(6),
)
def test_a_doubtful_list_is_a_located_error(home, content, problem):
    with pytest.raises(UsageError, match=f"^firm_directory: .*{problem}"):
        read(home, content)


def test_doctor_counts_the_firms_or_names_the_fault(home):
    home.settings_file.write_text('firm_directory = "firms"')
    check = dict(checks(home))["firm directory"]

    with pytest.raises(UsageError, match="No such file"):
        check()
    read(home, "501\n777\n")
    assert check() == "2 firms"


def test_a_list_of_agents_alone_judges_no_trade(warehouse, tmp_path):
    read(warehouse.home, "number,type\n9,transfer agent\n")
    path = make_file(tmp_path / "a", "nscc-03701", {})

    with check_files(warehouse, SETTINGS, [path], fallback_date=DAY) as checked:
        [file] = checked.files.values()

    assert file.passed
    assert dict(file.not_checked) == {
        "NSCC-006": "needs the firm directory's NSCC members",
        "NSCC-026": "needs the security master",
    }


def test_a_run_rejects_the_strangers_trade(warehouse, tmp_path):
    read(warehouse.home, "501\n777\n")
    path = make_file(tmp_path / "a", "nscc-03701", {}, {"seller_id": "0778"})

    stage(warehouse, path, settings=SETTINGS, fallback_date=DAY)

    assert rows(warehouse, "select record_number, rule from ledger.findings") == [
        {"record_number": 2, "rule": "NSCC-006"}
    ]
