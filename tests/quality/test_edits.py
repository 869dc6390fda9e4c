"""Every edit, with a record that breaks it and a near miss. The cases share files, to be quick."""

from collections import defaultdict
from dataclasses import replace
from importlib import import_module
from itertools import count
from pathlib import Path

import pytest

from clearday.layouts import formats
from clearday.preflight.check import check_files
from clearday.quality.edits.declarations import subjects
from clearday.quality.edits.rulebook import Rulebook
from clearday.quality.sql.predicates import predicates_of
from clearday.settings import Settings
from tests.quality.cases import cbrs_2023, cbrs_assets, cbrs_lots, firms, nscc
from tests.quality.cases.model import Spoilt, as_bytes, as_list
from tests.support.files import DAY


def in_each_edition(cases):
    return [
        replace(case, editions=(edition.name,))
        for case in cases
        for edition in formats()[case.format].editions
        if edition.name in (case.editions or [edition.name])
    ]


MODULES = [
    import_module(f"tests.quality.cases.{path.stem}")
    for path in sorted(Path(__file__).with_name("cases").glob("*.py"))
]
PLAIN = [
    case
    for module in MODULES
    if module not in (cbrs_2023, cbrs_assets, cbrs_lots, firms)
    for case in getattr(module, "CASES", ())
]
PLAIN += in_each_edition(cbrs_assets.CASES + cbrs_lots.CASES + cbrs_2023.CASES)
WITH_MASTER = nscc.WITH_SECURITY_MASTER + in_each_edition(cbrs_assets.WITH_SECURITY_MASTER)
WITH_DIRECTORY = in_each_edition(firms.CASES)
CASES = PLAIN + WITH_MASTER + WITH_DIRECTORY
SIDES = ("breaking", "near_miss")
# An asset's lots always fall with it, and cases that share a file share their control number.
INCIDENTAL = {"CBRS-140", "CBRS-141"}


def findings_by_side(warehouse, folder, cases, settings):
    """The findings of each case's records, by (id of the case, side)."""
    own_files, shared, references = {}, defaultdict(list), count()
    for case in cases:
        for side in SIDES:
            records, key = getattr(case, side), (id(case), side)
            if case.alone or isinstance(records, Spoilt):
                name = f"{len(own_files)}{f'_{DAY}' * case.is_dated_by_name}.dat"
                own_files[folder / name] = key, as_bytes(case.format, records)
                continue
            for record in as_list(records):
                if case.format.startswith("loanet"):
                    record = {"xref": f"L{next(references)}"} | record
                shared[case.format].append((key, record))
    for path, (_, content) in own_files.items():
        path.write_bytes(content)
    for name, pairs in shared.items():
        (folder / name).write_bytes(as_bytes(name, [record for _, record in pairs]))

    found = defaultdict(list)
    with check_files(warehouse, settings, [folder], fallback_date=DAY) as checked:
        for file_id, file in checked.files.items():
            findings = list(checked.findings(file_id))
            assert file.status == "accepted", (findings, file.path.read_bytes()[:250])
            if file.path in own_files:
                found[own_files[file.path][0]] = findings
                continue
            keys = [key for key, _ in shared[file.path.name]]
            key_of = dict(zip(record_numbers(checked, file_id), keys, strict=True))
            for finding in findings:
                found[key_of.get(finding.record)].append(finding)
    return found


def record_numbers(checked, file_id):
    selects = [
        f"select record_number from {checked.area.table(layout).as_string()} where load_id = %(id)s"
        for layout in formats()[checked.files[file_id].format].staged_layouts
    ]
    rows = checked.connection.execute(" union all ".join(selects) + " order by 1", {"id": file_id})
    return [number for (number,) in rows]


@pytest.fixture(scope="module")
def found(new_warehouse, tmp_path_factory):
    with new_warehouse() as warehouse:
        (warehouse.home.root / "master.csv").write_text(cbrs_assets.SECURITY_MASTER)
        (warehouse.home.root / "firms.csv").write_text(firms.DIRECTORY)
        groups = (
            (PLAIN, {}),
            (WITH_MASTER, {"security_master": "master.csv"}),
            (WITH_DIRECTORY, {"firm_directory": "firms.csv"}),
        )
        runs = [
            (
                [case for case in cases if case.editions == pin],
                Settings(edition="".join(pin) or None, **options),
            )
            for cases, options in groups
            for pin in sorted({case.editions for case in cases})
        ]
        return defaultdict(list) | {
            key: findings
            for cases, settings in runs
            for key, findings in findings_by_side(
                warehouse, tmp_path_factory.mktemp("cases"), cases, settings
            ).items()
        }


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.rule)
def test_edit_finds_its_fault_and_passes_the_near_miss(found, case):
    breaking, near_miss = (found[id(case), side] for side in SIDES)
    rule, outcome, *fields = case.verdict.split()

    verdicts = [(f.outcome, sorted(f.fields)) for f in breaking if f.rule == rule]
    assert verdicts == [(outcome, sorted(fields))]
    if case.found:
        assert [f.found for f in breaking if f.rule == rule] == [case.found]
    others = {f.rule for f in breaking if f.outcome != "normalise"} - INCIDENTAL - {rule}
    assert others == set(case.also.split())

    assert [f for f in near_miss if f.outcome in ("reject", "refuse")] == []
    assert (rule, outcome) not in {(f.rule, f.outcome) for f in near_miss}


def test_every_edit_that_can_fire_has_a_case(found):
    fired = {
        (case.format, finding.rule, finding.outcome, finding.message)
        for case in CASES
        for finding in found[id(case), "breaking"]
        if finding.rule == case.rule
    }
    tested = [
        predicate.edit
        for format_ in formats().values()
        for edition in format_.editions
        for layout in edition.staged_layouts
        for predicate in predicates_of(layout, subjects())
        if (format_.name, predicate.edit.id, predicate.edit.outcome, predicate.message) in fired
    ]
    assert [
        edit.id for edit in Rulebook.built_in().edits if edit.has_test and edit not in tested
    ] == []
    assert {edit.id for edit in Rulebook.built_in().edits if edit.falls_with} <= {
        case.rule for case in CASES
    }
