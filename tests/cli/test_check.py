import json

import pytest
from typer.testing import CliRunner

from clearday.cli.main import build_app
from clearday.core.errors import UsageError
from clearday.preflight.check import check
from tests.support.files import DAY, Verbatim, file_bytes, make_file
from tests.support.pipeline import rows


@pytest.fixture
def run_check(warehouse, tmp_path, monkeypatch):
    """In this process, which has Great Expectations imported already."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, exit_code):
        command = ["check", *arguments, "--date", "2026-12-14"]
        result = CliRunner().invoke(build_app(["check"]), command, catch_exceptions=False)
        assert result.exit_code == exit_code, result.output
        return result.stdout

    return run


def test_json_lists_files_and_findings_and_loads_nothing(clearday, warehouse, tmp_path):
    bad = make_file(tmp_path / "bad.dat", "nscc-03701", {}, {"quantity": 0})
    cut = tmp_path / "cut.dat"
    cut.write_bytes(file_bytes("loanet-input", {})[:2002])
    done = clearday("check", bad, cut, "--date", "2026-12-14", "--json", exit_code=1)

    accepted, refused = json.loads(done.stdout)["files"]
    assert {"rule": "NSCC-026", "reason": "needs the security master"} in accepted.pop(
        "not_checked"
    )
    assert accepted == {
        "file": str(bad),
        "member": None,
        "format": "nscc-03701",
        "edition": "2008",
        "business_date": "2026-12-14",
        "status": "accepted",
        "passed": False,
        "records": 2,
        "rejected": 1,
        "dropped": 0,
        "findings": [
            {
                "record": 2,
                "record_type": "detail",
                "rule": "NSCC-013",
                "outcome": "reject",
                "fields": ["quantity"],
                "positions": [[41, 49]],
                "found": "000000000",
                "message": "Expected a quantity above zero.",
                "override_reason": None,
            }
        ],
    }
    assert (refused["status"], refused["findings"][0]["outcome"]) == ("refused", "refuse")
    assert rows(warehouse, "select from ledger.files") == []
    assert rows(warehouse, "select from pg_namespace where nspname ~ 'check'") == []


def test_the_terminal_marks_the_bytes_and_groups_a_repeated_fault(run_check, tmp_path):
    make_file(tmp_path / "a.dat", "nscc-03701", {}, *[{"currency": Verbatim("U\x1bD")}] * 1200)
    lines = run_check("a.dat", exit_code=1).splitlines()
    assert lines[:2] == [
        "reject NSCC-038 (1,200 times): Expected currency to be USD.",
        r"  --> a.dat, record 2: currency (bytes 159-161): found U\x1bD",
    ]
    record, marks = lines[2:4]
    assert "".join(c for c, mark in zip(record, marks, strict=False) if mark == "^") == r"U\x1bD"
    assert "  ... and 1,197 more" in lines
    assert "Not checked (needs the firm directory): NSCC-006" in lines
    assert lines[-1] == "FAIL a.dat: nscc-03701 of 2026-12-14, 1,201 records, 1,200 rejected"


def test_an_overflows_bytes_are_marked_in_the_overflow(run_check, tmp_path):
    make_file(tmp_path / "a.dat", "gcf-752", ("07", {"start_date": Verbatim("31/12/2026")}))
    record, marks = run_check("a.dat", exit_code=1).splitlines()[2:4]
    assert record.startswith("overflow ")
    assert record[marks.index("^") : len(marks)] == "31/12/2026"


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_no_account_is_shown_even_one_that_ran_over(run_check, tmp_path, flags):
    spilt = {"receiver_account": "7" * 20, "filler_170": Verbatim("7777"), "cusip": None}
    make_file(tmp_path / "a.dat", "cbrs-asset", spilt | {"deliverer_account": "77777777"})
    shown = run_check("a.dat", *flags, exit_code=1)
    assert "CBRS-137" in shown
    assert "7777" not in shown


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_direct_presentation_shows_no_account_in_its_control_number(run_check, tmp_path, flags):
    direct = {"transaction_type": "41", "control_number": "999005017777777"}
    other = {"transaction_type": "01", "control_number": "2026348000001"}
    make_file(tmp_path / "a.dat", "cbrs-asset", ("T", direct), direct, other)
    shown = run_check("a.dat", *flags, exit_code=1)
    assert "99900501*******" in shown
    assert "7777" not in shown
    assert "2026348000001" in shown


def test_warnings_pass_but_an_asset_only_extract_does_not(run_check, tmp_path, home):
    make_file(tmp_path / "warned.dat", "nscc-03701", {"description": "OTHER"})
    assert "PASS warned.dat" in run_check("warned.dat", exit_code=0)

    make_file(tmp_path / "assets.dat", "cbrs-asset", "A", "A")
    [file] = json.loads(run_check("assets.dat", "--json", exit_code=1))["files"]
    assert (file["rejected"], [f["rule"] for f in file["findings"]]) == (0, ["CBRS-139"])

    home.settings_file.write_text('[[rules]]\nrule="CBRS-139"\noutcome="warn"\nreason="Not sent."')
    assert "overridden: Not sent." in run_check("assets.dat", exit_code=0)


def test_a_wrong_call_or_setting_exits_2(clearday, warehouse, tmp_path, home):
    assert "no such file" in clearday("check", tmp_path / "gone", exit_code=2).stderr
    home.settings_file.write_text('[[rules]]\nrule="NOPE"\noutcome="off"\nreason="None."')
    path = make_file(tmp_path / "a.dat", "nscc-03701", {})
    assert "unknown rule 'NOPE'" in clearday("check", path, exit_code=2).stderr


def test_the_python_function_gives_the_same_results(warehouse, tmp_path):
    with pytest.raises(UsageError, match="no file to check"):
        check(tmp_path)
    [result] = check(make_file(tmp_path / "a.dat", "nscc-03701", {"market": "0"}), date=DAY)
    assert (result.passed, result.rejected) == (False, 1)
    assert [finding.rule for finding in result.findings] == ["NSCC-037"]
