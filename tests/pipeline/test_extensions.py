"""A firm's own formats and edits, from files in its home alone."""

import json
import shutil
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from clearday.ledger.backup import back_up
from clearday.ledger.restoring import restore_ledger
from clearday.pipeline.steps import FilesFailedError
from clearday.preflight.check import check_files
from clearday.quality.edits.survey import survey_definitions
from clearday.settings import Settings, load_settings
from tests.support.files import make_file
from tests.support.pipeline import replay, rows, run, run_without_marts, stage

pytestmark = pytest.mark.with_marts

EXAMPLES = Path(__file__).parents[2] / "examples"
FEES = EXAMPLES / "files" / "fees.dat"


class Firm:
    """Each use of `warehouse` is a new command's, which reads the extensions again."""

    def __init__(self, warehouse):
        self._warehouse = warehouse
        self.folder = warehouse.home.extensions
        for kind in ("formats", "expectations"):
            shutil.copytree(EXAMPLES / "extensions" / kind, self.folder / kind)

    @property
    def warehouse(self):
        return replace(self._warehouse)

    def change(self, name, old, new):
        path = self.folder / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def run(self, *paths):
        """Gives the cause if a file failed."""
        settings, cause = load_settings(self._warehouse.home), None
        try:
            stage(self.warehouse, *paths, settings=settings)
        except FilesFailedError as error:
            cause = str(error)
        run_without_marts(self.warehouse, settings=settings)
        return cause

    def problems(self):
        found = survey_definitions(self.warehouse).problems
        return [(str(one.path.relative_to(self.folder)), one.line, one.cause) for one in found]

    def values(self, query):
        return [tuple(row.values()) for row in rows(self._warehouse, query)]

    def amounts(self):
        query = """
            select amount from staging.fees__fee inner join ledger.files using (load_id)
            where status = 'loaded' and not is_rejected order by file_id, record_number
        """
        return [amount for (amount,) in self.values(query)]

    def statuses(self):
        return dict(self.values("select file_name, status from ledger.files"))

    def findings(self):
        return self.values("select record_number, rule, outcome from ledger.findings order by 1, 2")


@pytest.fixture
def firm(warehouse):
    return Firm(warehouse)


def large_trade(folder, name="nscc_20261214.dat", **fields):
    return make_file(folder / name, "nscc-03701", {"quantity": 2_000_000} | fields)


def test_a_firms_format_gets_what_ours_have(firm, new_warehouse, clearday, tmp_path):
    run(firm.warehouse, EXAMPLES / "files")

    assert firm.amounts() == [Decimal("12.50"), 120_000]
    assert firm.findings() == [(3, "FEE-002", "warn"), (4, "FEE-001", "reject")]
    assert firm.values("select kind, reference from marts.fct_action_items") == [
        ("rejected_records", "fees.dat")
    ]
    assert "FEE-001" in clearday("record", "fees.dat", 4).stdout
    wire = json.loads(clearday("record", "wires_20261214.csv", 2, "--json").stdout)
    assert {field["name"]: field["text"] for field in wire["fields"]}["reference"] == "W-1001"
    assert "bytes 11-19" in clearday("check", FEES, "--format", "FEES", exit_code=1).stdout

    back_up(firm.warehouse, tmp_path / "backup")
    with new_warehouse() as restored:
        restore_ledger(restored, tmp_path / "backup")
        run_without_marts(restored)
        assert len(rows(restored, "table staging.fees__fee")) == 3


def test_with_no_edits_nothing_is_lost_in_silence(firm, tmp_path):
    shutil.rmtree(firm.folder / "expectations")
    records = ["F0378331000000012X0", "Q", "F037833100000001250 and more", "F037833100"]
    (tmp_path / "fees").write_text("\n".join(["HFEES050112142026", *records, "T05010000004\n"]))
    (tmp_path / "wires").write_text("Ref,In/Out,Amount,Value Date\nW1,In,lots,12/14/2026\n")

    firm.run(tmp_path)

    assert firm.findings() == [
        (2, "RECORD-003", "reject"),
        (2, "RECORD-003", "reject"),
        (2, "TABLE-003", "warn"),
        (3, "RECORD-001", "drop"),
        (4, "RECORD-002", "reject"),
    ]


def test_a_tables_account_is_masked_and_its_feed_maps_headings(firm, clearday, tmp_path):
    firm.change("formats/wires.toml", '["memo", "text"]', '["memo", "account"]')
    (firm.folder / "expectations" / "wires.yml").write_text(
        "formats: [wires]\nedits:\n"
        "  - {id: W-1, outcome: warn, fields: [memo], fails_if: amount > 1, message: Large.}\n"
    )
    firm.warehouse.home.settings_file.write_text('[feeds.wires.columns]\namount = "Net Money"')
    path = tmp_path / "wires.csv"
    path.write_text("Ref,In/Out,Net Money,Value Date,Memo\nW1,In,5,12/14/2026,ACCT998877\n")

    firm.run(path)

    shown = clearday("record", "wires.csv", 2).stdout + clearday("check", path).stdout
    assert shown.count("W-1") == 2
    assert "998877" not in shown


def test_the_date_picks_the_edition_whose_edits_run_unless_one_is_pinned(firm, tmp_path):
    firm.change(
        "formats/fees.toml",
        "[records.header]",
        "[editions.2027]\nsince = 2026-12-15\n\n[records.header]",
    )
    firm.change("expectations/fees.yml", "outcome: warn", "outcome: warn\n    editions: [2027]")
    (later := tmp_path / "later").write_text(FEES.read_text().replace("12142026", "12152026"))

    def rules(path, **options):
        with check_files(firm.warehouse, Settings(**options), [path]) as checked:
            return checked.files[1].edition, {finding.rule for finding in checked.findings(1)}

    assert rules(FEES) == rules(later, edition=2026) == ("2026", {"FEE-001"})
    assert rules(later) == rules(FEES, edition="2027") == ("2027", {"FEE-001", "FEE-002"})
    firm.run(FEES, later)
    assert firm.values("select edition from ledger.files order by 1") == [("2026",), ("2027",)]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("    fields", "\tfields", 6, "not YAML"),
        ("fails_if", "fail_if", 7, "no key 'fail_if' here. Did you mean fails_if?"),
        ("    outcome: warn\n", "", 4, "The key outcome is missing"),
        ("outcome: warn", "outcome: refuse", 4, "must be reject, warn or normalise"),
        ("[quantity]", "[quantty]", 4, "Did you mean quantity?"),
        ("[quantity]", "quantity", 6, "list, such as"),
        ("quantity > ", "quantty > ", 4, 'column "quantty" does not exist'),
        ("quantity > 1000000", "blank(nothing)", 4, "no field 'nothing'"),
        ("quantity > 1000000", "quantity + 1", 4, "must be type boolean"),
        ("quantity > 1000000", "true); drop table ledger.state; select (true", 4, "PostgreSQL"),
        ("DESK-001", "nscc-013", 4, "replaces nothing"),
        ("edits:", "terms: {day_count: '1'}\nedits:", 3, "is taken"),
        ("edits:", "normalised: {quantity: '1'}\nedits:", 3, "own edits see"),
        ("edits:", "lookups: [{query: 'select 1 from records(T) t'}]\nedits:", 3, "record type"),
        ("[nscc-03701]", "[nscc-03701, nscc]", 1, "Unknown format 'nscc'"),
    ],
)
def test_a_mistake_in_edits_has_its_line_and_cause(firm, old, new, line, cause):
    firm.change("expectations/desk_limits.yml", old, new)

    [(path, found_line, found_cause)] = firm.problems()

    assert (path, found_line) == ("expectations/desk_limits.yml", line)
    assert cause in found_cause


def test_our_formats_load_whatever_is_wrong_with_the_extensions(firm, clearday, tmp_path):
    firm.change("expectations/desk_limits.yml", "quantity > ", "quantty > ")
    firm.change("formats/fees.toml", "implied:2", "impled:2")
    (firm.folder / "formats" / "stray.yml").write_text("")
    firm.warehouse.home.settings_file.write_text(
        'feeds.fees = {format = "fees", pattern = "fees*"}\n'
        'rules = [{rule = "FEE-002", outcome = "off", reason = "agreed"}]'
    )

    assert "has a mistake" in firm.run(large_trade(tmp_path), FEES)

    assert firm.statuses() == {"nscc_20261214.dat": "loaded", "fees.dat": "failed"}
    assert firm.findings() == [(None, "FILE-EDITS", "warn")]
    for command, exit_code in ("extensions", 1), ("doctor", 2):
        said = clearday(command, exit_code=exit_code).stdout
        for place in "desk_limits.yml, line 4", "fees.toml, line 25", "stray.yml: Nothing reads":
            assert place in said

    firm.change("formats/fees.toml", "impled:2", "implied:2")
    assert firm.run(FEES) is None
    assert firm.amounts() == [Decimal("12.50"), 120_000]


def test_a_firms_edit_that_breaks_on_a_value_costs_only_that_file_its_edits(firm, tmp_path):
    firm.change("expectations/desk_limits.yml", "quantity > 1000000", "xref::int > 5")

    firm.run(large_trade(tmp_path, "a", xref="7"), large_trade(tmp_path, "b", xref="SEVEN"))

    assert set(firm.statuses().values()) == {"loaded"}
    assert firm.findings() == [(1, "DESK-001", "warn"), (None, "FILE-EDITS", "warn")]


def test_what_a_finding_shows_may_use_a_term(firm, tmp_path):
    edits = "expectations/desk_limits.yml"
    firm.change(edits, "edits:", "terms: {lots: quantity / 100}\nedits:")
    firm.change(edits, "    message:", "    found: $lots::int\n    message:")
    assert firm.problems() == []

    firm.run(large_trade(tmp_path))

    assert firm.values("select rule, found from ledger.findings") == [("DESK-001", "20000")]


def test_a_firms_format_does_not_load_without_its_edits(firm):
    firm.change("expectations/fees.yml", "edits:", "edits")

    assert "fees.yml, line" in firm.run(FEES)
    assert firm.statuses() == {"fees.dat": "failed"}


def test_a_removed_format_leaves_its_data_and_its_snapshots_as_they_were(firm, tmp_path):
    firm.change("formats/fees.toml", "sent_by", 'snapshot = "arrival"\nsent_by')
    firm.warehouse.home.settings_file.write_text('feeds.fees = {format = "fees", pattern = "f*"}')
    (again := tmp_path / "again").write_text(FEES.read_text().replace("1250", "1300"))
    firm.run(FEES)
    firm.run(again)
    shutil.rmtree(firm.folder)

    replay(firm.warehouse, [2])
    assert "Unknown format 'fees'" in firm.run(large_trade(tmp_path))

    assert list(firm.statuses().values()).count("superseded") == 1
    assert firm.amounts() == [13, 120_000]


def test_a_new_field_is_added_and_a_changed_scale_asks_for_a_replay(firm, tmp_path):
    firm.run(FEES)
    firm.change("formats/fees.toml", '[2, 10, "cusip", "text"],', '[2, 10, "security", "text"],')
    firm.change("expectations/fees.yml", "cusip", "security")
    firm.run()
    assert firm.problems() == []
    assert firm.values("select cusip, security from staging.fees__fee limit 1") == [
        ("037833100", None)
    ]

    firm.change("formats/fees.toml", "implied:2", "implied:3")
    firm.run()
    [(_, _, advice)] = firm.problems()
    assert "amount has changed since 1 file" in advice
    assert firm.amounts() == [Decimal("12.50"), 120_000]

    replay(firm.warehouse)
    firm.run()
    assert (firm.problems(), firm.amounts()) == ([], [Decimal("1.25"), 12_000])


def test_a_changed_type_holds_new_files_until_the_old_are_replayed(firm, tmp_path):
    shutil.rmtree(firm.folder / "expectations")
    firm.change("formats/fees.toml", "implied:2", "text")
    firm.run(FEES)
    (new := tmp_path / "new").write_text(FEES.read_text().replace("12142026", "12152026"))
    firm.change("formats/fees.toml", '"amount", "text"', '"amount", "implied:2"')

    assert "clearday replay --format fees" in firm.run(new)
    assert firm.amounts()[0] == "000001250"

    replay(firm.warehouse)
    assert firm.run() is None
    assert (firm.problems(), firm.amounts()) == ([], [Decimal("12.50"), 120_000] * 2)


def test_the_manual_shows_the_examples():
    page = (EXAMPLES.parent / "docs" / "adding-a-format.md").read_text()

    for name in "formats/fees.toml", "expectations/fees.yml", "models/fct_fees.sql":
        assert (EXAMPLES / "extensions" / name).read_text() in page


PAYOUTS = """
title = "Payouts"
framing = "fixed"
record_length = 100
sent_by = "firm"
signatures = ['PAY']

[records.payout]
title = "Payout"
fields = [
  [1, 3, "kind", "code"], [4, 5, "filler", "filler"], [6, 15, "account", "account"],
  [16, 17, "filler", "filler"], [18, 23, "city", "text"], [24, 25, "filler", "filler"],
  [26, 31, "branch", "text"], [32, 33, "filler", "filler"], [34, 100, "memo", "text"],
]
"""


def test_a_firms_outbound_format_gets_our_guards_against_shifts_and_resends(firm, tmp_path):
    (firm.folder / "formats" / "payouts.toml").write_text(PAYOUTS)
    sound = "PAY  1234567890  BOSTON  HARBOR  RENT".ljust(100)
    shifted = "PAYPAYPAYPAYPAYPAY1234567890  BOSTONHARBOR".ljust(100)
    (tmp_path / "first").write_text(f"{sound}\n{shifted}\n")
    (tmp_path / "again").write_text(f"{sound.replace('RENT', 'FEES')}\n{sound}\n")

    firm.run(tmp_path / "first")

    assert firm.findings() == [(2, "RECORD-004", "reject")]
    with check_files(firm.warehouse, Settings(), [tmp_path / "again"]) as checked:
        [found] = (finding for number in checked.files for finding in checked.findings(number))
    assert (found.record, found.rule, found.found) == (2, "FILE-SENT", "as record 1 of first")
