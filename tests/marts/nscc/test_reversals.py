"""NSCC-043 is found by `check` and by the marts, in SQL that they cannot share."""

from datetime import timedelta
from random import Random

import pytest

from clearday.preflight.check import check_files
from clearday.settings import RuleOverride, Settings
from tests.support.files import DAY, make_file
from tests.support.pipeline import rows, run, withdraw

pytestmark = pytest.mark.with_marts

SHOWN = "record_number", "outcome", "fields", "positions", "message", "override_reason"


def in_marts(warehouse):
    found = rows(warehouse, "select * from marts.fct_findings where rule = 'NSCC-043'")
    return sorted((row["file_name"], *(row[name] for name in SHOWN)) for row in found)


def in_check(warehouse, paths, settings=None):
    with check_files(warehouse, settings or Settings(), paths) as checked:
        return sorted(
            (
                *(file.path.name, f.record, f.outcome, list(f.fields)),
                *([f"{a}-{b}" for a, b in f.positions], f.message, f.override_reason),
            )
            for file_id, file in checked.files.items()
            for f in checked.findings(file_id)
            if f.rule == "NSCC-043"
        )


def tangled_file(path, chance):
    # Only where corrections add does the second reversal find a record to end.
    kinds = [{}, {"trade_type": "C"}, {"reversal": "R"}, {"reversal": "R"}]
    records = [kind | {"xref": path.name} for kind in kinds]
    for _ in range(40):
        buyer, seller = chance.sample(["0501", "0777"], 2)
        kind = chance.choice([{}, *kinds])
        terms = {"xref": f"N{chance.randrange(25)}", "quantity": chance.randrange(9)}  # 0 rejects
        records.append(kind | terms | {"buyer_id": buyer, "seller_id": seller})
    return make_file(path, "nscc-03701", *records)


def test_check_foretells_the_marts_whatever_came_first(warehouse, tmp_path):
    chance = Random(4)
    names = [f"{name}_{DAY + timedelta(days):%Y%m%d}" for days in range(2) for name in "ab"]
    first, *later = paths = [tangled_file(tmp_path / name, chance) for name in names]
    of_all, of_later = in_check(warehouse, paths), in_check(warehouse, later)
    assert len(of_all) > 5
    assert {found for found, *_ in of_all} == set(names)

    run(warehouse, *later)
    assert in_marts(warehouse) == of_later != [f for f in of_all if f[0] != first.name]

    [late] = run(warehouse, first)
    assert in_marts(warehouse) == of_all
    assert in_check(warehouse, later[-1:]) == [f for f in of_all if f[0] == later[-1].name]

    withdraw(warehouse, [late])
    rules = [
        RuleOverride(rule="nscc-043", outcome="off", reason="Noise."),
        RuleOverride(rule="NSCC-043", outcome="warn", reason="Known.", feed="b"),
    ]
    settings = Settings(rules=rules, feeds={"b": {"pattern": "b_*"}})
    run(warehouse, settings=settings)
    expected = [(*f[:-1], "Known.") for f in of_later if f[0].startswith("b")]
    assert in_check(warehouse, later, settings) == expected
    assert in_marts(warehouse) == expected

    adding = Settings(nscc_corrections="add")
    run(warehouse, settings=adding)
    assert in_marts(warehouse) == in_check(warehouse, later, adding) != of_later
