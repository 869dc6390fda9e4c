"""Seeded NSCC, Loanet and CBRS histories, dealt into runs, against the rules in plain Python."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

import pytest

from clearday.pipeline.corrections import withdraw
from tests.support import plain_rules
from tests.support.files import make_file
from tests.support.pipeline import rows, run

DAYS = [date(2026, 12, 7) + timedelta(days=n) for n in (0, 1, 2, 3, 4, 7, 8, 9)]
CUSIPS = ["037833100", "594918104"]
STREAMS = [("00000501", "3"), ("00000501", "1"), ("00000502", "3")]


@dataclass
class File:
    name: str
    format: str
    day: date
    records: list
    stream: tuple | None = None

    def write(self, folder):
        header = self.stream and {"participant_id": self.stream[0], "compare_zone": self.stream[1]}
        path = folder / self.name
        return make_file(path, self.format, *self.records, day=self.day, header=header)


def nscc_files(rng):
    for day in DAYS:
        for part in "aB":  # in byte order, B comes first
            records = [
                {
                    "submitter_id": rng.choice(["0501", "0502"]),
                    "xref": rng.choice([None, *(f"N{n}" for n in range(12))]),
                    "trade_type": rng.choice([None, None, "A", "C"]),
                    "reversal": rng.choice([None, None, "R"]),
                    "submitter_side": rng.choice("12"),
                    "cusip": rng.choice(CUSIPS),
                    "quantity": rng.randrange(1, 10_000),
                }
                for _ in range(20)
            ]
            yield File(f"{part}_nscc_{day}.dat", "nscc-03701", day, records)


def loan(rng, stream, xref, result):
    participant, zone = stream
    return {
        "participant_id": participant,
        "contra_id": f"0000077{zone}",
        "cusip": rng.choice(CUSIPS),
        "borrow_or_loan": rng.choice("BLL"),
        "xref": xref,
        "quantity": rng.choice([100, 200, 300, 400]),
        "amount": rng.choice(["100.00", "200.00"]),
        "rebate_rate": rng.choice(["1.5", "2.5"]),
        "delivery_date": rng.choice(["2026-12-01", "2026-12-02"]),
        "term_date": rng.choice([None, "2027-01-04"]),
    } | ({"comparison_result": result} if result else {})


def loanet_files(rng):
    for day in DAYS:
        for stream in STREAMS:
            xrefs = [f"Z{stream[1]}-{n}" for n in range(12)]
            sent = [loan(rng, stream, xref, None) for xref in xrefs]
            returned = [loan(rng, stream, x, rng.choice("WWWM")) for x in rng.sample(xrefs, 10)]
            returned += [loan(rng, stream, None, "T") for _ in range(9)]
            rng.shuffle(returned)
            for format, records in ("loanet-input", sent), ("loanet-output", returned):
                if rng.random() < 0.85:
                    yield File(f"{format}_{'_'.join(stream)}_{day}", format, day, records, stream)


def cbrs_files(rng):
    for day in DAYS:
        records = []
        for _ in range(8):
            content, lot_count = rng.choice(["01", "02", "03", "04"]), rng.randint(1, 3)
            shared = {
                "control_number": f"2026348000{rng.randrange(15):04}",
                "record_content": content,
            }
            asset = shared | {
                "quantity": lot_count,
                "initiated_date": "2026-11-20",
                "settlement_date": "2026-11-24",
            }
            if content in ("01", "02"):
                records += [("A", asset), *[("T", shared | {"quantity": 1})] * lot_count]
            else:
                firms = {"submitter_id": "00000777", "contra_id": "00000501"}
                records.append(("A", asset | firms | {"reject_reason": "01"}))
        yield File(f"cbrs_{day}.dat", "cbrs-asset", day, records)


QUERIES = {
    "trades": "select file_name, record_number, status from marts.fct_correspondent_trades",
    "positions": "select participant_id, cusip, net_quantity from marts.fct_net_positions",
    "breaks": """
        select business_date, participant_id, our_xref, break_type, differing_fields::text,
            their_record_number, age_days
        from marts.fct_loan_breaks
    """,
    "transfers": """
        select control_number, status, quantity, lot_count, is_late,
            (select count(*) from marts.fct_tax_lots where transfer_id = transfers.transfer_id)
        from marts.fct_cost_basis_transfers as transfers
    """,
}


@pytest.fixture(scope="module")
def after_each_run(new_warehouse, tmp_path_factory):
    """The loaded files and the marts' rows: after a backfill, late files, and a new day."""
    rng, folder = random.Random(4), tmp_path_factory.mktemp("files")
    files = [*nscc_files(rng), *loanet_files(rng), *cbrs_files(rng)]
    newest = [file for file in files if file.day == DAYS[-1]]
    late = [file for file in files if DAYS[2] < file.day < DAYS[-1] and rng.random() < 0.3]
    first = [file for file in files if file not in newest + late]
    withdrawn = [file for file in first if file.day == DAYS[4]]

    loaded, states = [], []
    with new_warehouse() as warehouse:
        for arriving, leaving in (first, []), (late, withdrawn), (newest, []):
            query = "select file_id from ledger.files where file_name = any(%s)"
            found = rows(warehouse, query, [file.name for file in leaving])
            withdraw(warehouse, [row["file_id"] for row in found], "sent in error")
            run(warehouse, *(file.write(folder) for file in arriving))
            loaded = [file for file in loaded + arriving if file not in leaving]
            marts = {
                name: Counter(tuple(row.values()) for row in rows(warehouse, query))
                for name, query in QUERIES.items()
            }
            states.append((sorted(loaded, key=lambda file: (file.day, file.name)), marts))
    return states


@pytest.fixture(params=[0, 1, 2], ids=["backfill", "late and withdrawn files", "next day"])
def state(request, after_each_run):
    return after_each_run[request.param]


def test_corrections_and_reversals_end_the_latest_live_record(state):
    files, marts = state
    records = [
        record | {"place": (file.name, number)}
        for file in files
        if file.format == "nscc-03701"
        for number, record in enumerate(file.records, 1)
    ]
    statuses = plain_rules.correspondent_statuses(records)
    positions = Counter()
    for record, status in zip(records, statuses, strict=True):
        sign = 0 if status == "superseded" else 1 if record["submitter_side"] == "1" else -1
        positions[record["submitter_id"], record["cusip"]] += sign * record["quantity"]

    assert set(statuses) == {"live", "superseded", "reversed", "reversal"}
    assert marts["trades"] == Counter(
        (*record["place"], status) for record, status in zip(records, statuses, strict=True)
    )
    assert marts["positions"] == Counter((*key, net) for key, net in positions.items())


def test_loan_breaks_pair_and_age_within_their_own_compare_days(state):
    files, marts = state
    sent = {(f.stream, f.day): f.records for f in files if f.format == "loanet-input"}
    ages, expected = defaultdict(dict), Counter()
    for file in (file for file in files if file.format == "loanet-output"):
        returned = [record | {"number": n} for n, record in enumerate(file.records, 2)]
        breaks = plain_rules.loan_breaks(sent.get((file.stream, file.day), []), returned)
        before, ages[file.stream] = ages[file.stream], {}
        for identity, break_type, terms, their in breaks:
            age = ages[file.stream][identity] = before.get(identity, 0) + 1
            xref = None if break_type == "they_know" else identity
            found = break_type, f"{{{','.join(terms)}}}", their and their["number"], age
            expected[file.day, file.stream[0], xref, *found] += 1

    assert {row[3] for row in expected} == {"mismatch", "we_know", "they_know", "not_returned"}
    assert marts["breaks"] == expected


def test_a_transfer_follows_its_last_record_and_keeps_its_last_version(state):
    files, marts = state
    histories = defaultdict(list)
    for file in (file for file in files if file.format == "cbrs-asset"):
        for layout, record in file.records:
            if layout == "A":
                histories[record["control_number"]].append(record | {"day": file.day})
    statuses = {"01": "sent", "02": "corrected", "03": "firm_rejected", "04": "requested"}
    expected = Counter()
    for number, history in histories.items():
        versions = [record for record in history if record["record_content"] in ("01", "02")]
        quantity = (versions or history)[-1]["quantity"]
        lots = quantity if versions else 0
        is_late = (versions[0]["day"] if versions else files[-1].day) > date(2026, 12, 9)
        status = statuses[history[-1]["record_content"]]
        expected[number, status, quantity, lots, is_late, lots] += 1

    assert marts["transfers"] == expected
