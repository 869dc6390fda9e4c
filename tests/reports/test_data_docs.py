"""Data Docs say of each file what `fct_files` and `fct_findings` say, and no more."""

import re
from collections import defaultdict
from html import unescape
from pathlib import Path

from clearday.pipeline import data_docs
from clearday.pipeline.data_docs import refresh_data_docs
from clearday.settings import Settings
from tests.support.files import Verbatim, file_bytes, make_file
from tests.support.pipeline import execute, replay, rows, run, run_without_marts, withdraw

ACCOUNT = "QZQZQ998877"


def results(page):
    """By file id: its section, mark and name, and each edit's count and first records."""
    return {
        int(file_id): (section, mark, unescape(name), edits_in(rest))
        for section, inside in re.findall(r'<section id="(\w+)">(.*?)</section>', page, re.DOTALL)
        for file_id, mark, name, rest in re.findall(
            r'id="file-(\d+)">.*?>(.)</span>(.*?)</h3>(.*?)</article>', inside, re.DOTALL
        )
    }


def edits_in(article):
    cells = re.findall(r"<td.*?>(.*?)</td>", article)
    return {cells[at]: tuple(cells[at + 2 : at + 4]) for at in range(0, len(cells), 5)}


def index(warehouse):
    refresh_data_docs(warehouse)
    return (warehouse.home.root / "data_docs" / "index.html").read_text()


def test_they_agree_with_the_marts(demo):
    shown = results(index(demo))

    files = rows(demo, "table marts.fct_files")
    assert {key: one[2] for key, one in shown.items()} == {
        file["file_id"]: file["file_name"] for file in files
    }
    assert {key for key, one in shown.items() if one[1] == "✗"} == {
        file["file_id"] for file in files if file["records_accepted"] < file["records_read"]
    }
    records = defaultdict(list)
    for finding in rows(demo, "select * from marts.fct_findings order by record_number"):
        records[finding["file_id"], finding["rule"]].append(finding["record_number"])
    edits = {(key, rule): told for key, one in shown.items() for rule, told in one[3].items()}
    assert edits.keys() == records.keys()
    assert "CBRS-141" in {rule for _, rule in edits}
    for key, numbers in records.items():
        assert edits[key][0] == str(len(numbers))
        assert None in numbers or edits[key][1] == ", ".join(map(str, dict.fromkeys(numbers)))


def test_each_file_keeps_its_own_result_until_it_changes(own_demo, tmp_path, clearday, monkeypatch):
    def load(name, *records):
        path = make_file(tmp_path / f"{name}_20261214", "nscc-03701", *records)
        return run(own_demo, path)[0]

    bad = load("bad", *({"xref": f"B{n}", "cusip": "037833101"} for n in range(12)))
    clean = load("clean", {"xref": "A"})
    again = load("again", {"xref": "A"}, {"xref": "C", "net_amount": "5.00"})
    (junk := tmp_path / "<img src=x>&.txt").write_text("Dear all,\n")
    lines = file_bytes("loanet-input", *[{"internal_account": Verbatim(f" {ACCOUNT}")}] * 2)
    header, first, second, *rest = lines.splitlines(keepends=True)
    moved = (second[:1] + second[33:-1]).ljust(len(second) - 1) + b"\n"
    (shifted := tmp_path / "shifted").write_bytes(b"".join([header, first, moved, *rest]))
    refused, misaligned = run_without_marts(own_demo, junk, shifted)

    page = index(own_demo)
    shown = results(page)
    first_ten = "1, 2, 3, 4, 5, 6, 7, 8, 9, 10, …"
    assert shown[bad] == ("failed", "✗", "bad_20261214", {"NSCC-025": ("12", first_ten)})
    assert shown[clean] == ("passed", "✓", "clean_20261214", {})
    assert shown[again][0] == "warned"
    assert shown[again][3] == {
        "FILE-REPEAT": ("1", "whole file"),
        "NSCC-036": ("1", "2"),
        "NSCC-052": ("1", "2"),
    }
    assert shown[refused] == ("failed", "✗", junk.name, {"FILE-002": ("1", "whole file")})
    assert shown[misaligned][3]["LNIN-032"][1].startswith("2")
    assert not re.search(r"QZQZQ|998877|037833101|//|<script|<img|<link", page)

    withdraw(own_demo, [refused, clean])
    replay(own_demo, [bad])
    relaxed = [{"rule": "NSCC-025", "outcome": "warn", "reason": "<i>agreed</i>"}]
    run_without_marts(own_demo, settings=Settings(rules=relaxed))
    page = index(own_demo)
    shown = results(page)
    assert [shown[one][0] for one in (bad, refused, clean)] == ["warned", "uncounted", "uncounted"]
    assert (shown[clean][1], list(shown[refused][3])) == ("\N{EN DASH}", ["FILE-002"])
    assert "FILE-REPEAT" not in shown[again][3]
    assert "&lt;i&gt;agreed" in page

    # The page that nobody asked for is short and recent. The rest is there for whoever asks.
    older = "update ledger.transitions set entered_at = entered_at - interval '31 days' "
    execute(
        own_demo,
        older + "from ledger.loads as l where l.load_id = transitions.load_id and l.file_id = %s",
        again,
    )
    asked = [clearday("data-docs", *name).stdout.strip() for name in ([], ["again_20261214"])]
    everything, one = (results(Path(path).read_text()) for path in asked)
    assert (everything.keys(), one.keys()) == (shown.keys() - {again}, {again})
    monkeypatch.setattr(data_docs, "_MOST", 1)
    assert index(own_demo) == page  # nothing was built, so nothing is written
    load("next", {"xref": "D"})
    page = index(own_demo)
    assert len(results(page)) == 4
    assert re.search(r"the latest 1 of \d+ files", page)
    assert [path.name for path in own_demo.home.folder("data_docs").iterdir()] == ["index.html"]
