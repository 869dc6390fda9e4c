import json
import re
from zipfile import ZipFile

import pytest
from typer.testing import CliRunner

from clearday.cli.main import build_app
from clearday.core.errors import UsageError
from tests.support.files import Verbatim, file_bytes, make_file
from tests.support.pipeline import run_without_marts


def summary(*arguments):
    command = ["summary", *map(str, arguments)]
    result = CliRunner().invoke(build_app(["summary"]), command, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.fixture
def planted(tmp_path):
    """Whatever a finding or a message could repeat holds QZ or 7319."""
    folder = tmp_path / "QZfolder"
    bad = {"quantity": Verbatim("QZ7319"), "xref": "QZREF", "filler_5": Verbatim("QZFILL")}
    make_file(folder / "QZtrades_20261214", "nscc-03701", {"quantity": 7319}, bad, bad)
    gsd = file_bytes("gsd-137", "01", ("07", {"xref": "QZ"}), header={"participant_id": "7319"})
    (folder / "QZtype").write_bytes(gsd[: 2048 + 16] + b"QZ" + gsd[2048 + 18 :])
    (folder / "QZtable.csv").write_text("QZheading,amount\nQZ,7319\n")
    with ZipFile(folder / "QZarchive.zip", "w") as archive:
        miscounted = file_bytes("loanet-input", {}, trailer={"record_count": 7319})
        archive.writestr("QZmember", miscounted)
        archive.writestr("QZother", file_bytes("loanet-output", {"cusip": "QZ7319QZ0"}))
    return folder


@pytest.mark.parametrize("is_loaded", [False, True])
def test_a_summary_has_counts_and_rules_and_no_value(warehouse, planted, is_loaded):
    if is_loaded:
        run_without_marts(warehouse, planted)
    paths = [] if is_loaded else [planted]

    text, as_json = summary(*paths), summary(*paths, "--json")

    assert not re.search("QZ|7,?319|2026|0501|037833100", text + as_json, re.IGNORECASE)
    formats = {one["format"]: one for one in json.loads(as_json)["formats"]}
    assert formats["nscc-03701"] == {
        "format": "nscc-03701",
        "edition": "2008",
        "files": {"loaded" if is_loaded else "accepted": 1},
        "records": 3,
        "rejected": 2,
        "dropped": 0,
        "record_types": {"detail": 3},
        "rules": [
            {"rule": rule, "outcome": outcome, "record_type": "detail", "findings": 2}
            | {"fields": [field]}
            for rule, outcome, field in [
                ("NSCC-012", "reject", "quantity"),
                ("NSCC-050", "warn", "filler_5"),
            ]
        ],
    }
    assert formats["gsd-137"]["record_types"] == {"07": 1, "unknown": 1}
    assert formats["loanet-input"]["files"] == {"refused": 1}
    assert [rule["rule"] for rule in formats[None]["rules"]] == ["FILE-002"]
    assert "  reject NSCC-012 (2) in record type detail: quantity" in text.splitlines()


def test_an_empty_home_says_what_to_do(warehouse):
    assert "No file has been run" in summary()
    with pytest.raises(UsageError, match="only to files that you name"):
        summary("--format", "gsd-137")
