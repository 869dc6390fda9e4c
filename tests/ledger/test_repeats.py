"""Files that share records are found alike, however they are pooled and in whatever order."""

import random
from datetime import date, timedelta
from itertools import combinations

from clearday.ledger import loads, repeats
from clearday.pipeline.load import load_pending
from clearday.settings import Settings
from tests.support.files import make_file
from tests.support.pipeline import collect


def test_pools_find_what_comparing_every_two_files_finds(warehouse, tmp_path, monkeypatch):
    chance = random.Random(1)
    files = [
        (chance.choice([0, 1, 31, 32, 63]), chance.choices("ABCDEFGHIJKL", k=chance.randint(1, 5)))
        for _ in range(24)
    ]
    for number, (day, xrefs) in enumerate(files):
        path = tmp_path / f"{number}_{date(2026, 1, 5) + timedelta(day)}"
        collect(warehouse, make_file(path, "nscc-03701", *({"xref": xref} for xref in xrefs)))
    load_pending(warehouse, Settings())
    expected = {
        (later, earlier, count)
        for (earlier, (day, theirs)), (later, (own_day, own)) in combinations(
            enumerate(files, 1), 2
        )
        if abs(day - own_day) <= 31 and (count := sum(xref in theirs for xref in own))
    }
    nscc = warehouse.catalogue.get("nscc-03701")

    with warehouse.connect() as connection:
        staged = loads.in_state(connection, "staged")
        for pool_records, first_run in (1_000, 24), (1_000, 9), (12, 15), (1, 0):
            monkeypatch.setattr(repeats, "POOL_RECORDS", pool_records)
            chance.shuffle(staged)
            with connection.transaction(force_rollback=True):
                repeats.record_repeats(connection, staged[:first_run], nscc)
                repeats.record_repeats(connection, staged[first_run:], nscc)
                assert set(connection.execute("table ledger.repeats")) == expected
    assert len(expected) > 50
