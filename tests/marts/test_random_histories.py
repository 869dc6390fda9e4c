"""Seeded NSCC, Loanet and CBRS histories, dealt into runs, against the rules in plain Python."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

import pytest

from clearday.settings import Settings
from tests.support import plain_rules
from tests.support.files import Verbatim, make_file
from tests.support.marts import assert_equals_full_rebuild
from tests.support.pipeline import rows, run, withdraw

DAYS = [date(2026, 12, 7) + timedelta(days=n) for n in (0, 1, 2, 3, 4, 7, 8, 9)]
CUSIPS = ["037833100", "594918104"]
JUNK = Verbatim("junk")
PARTS = "aBc"  # in byte order, B comes first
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

    def located(self):
        """Its trades, assets or contracts, as the plain rules take them."""
        for number, record in enumerate(self.records, 2 if self.stream else 1):
            layout, fields = record if isinstance(record, tuple) else (None, record)
            place = {"day": self.day, "file": self.name, "number": number}
            if layout != "T":
                yield fields | place | {"is_rejected": fields["quantity"] is JUNK}


def records_of(files, format):
    return [record for file in files if file.format == format for record in file.located()]


def now_and_then_spoilt(rng, record):
    return record | {"quantity": JUNK} if rng.random() < 0.15 else record


def nscc_files(rng):
    for day in DAYS:
        for part in PARTS:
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
            records = [now_and_then_spoilt(rng, record) for record in records]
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
            returned = [now_and_then_spoilt(rng, record) for record in returned]
            rng.shuffle(returned)
            for format, records in ("loanet-input", sent), ("loanet-output", returned):
                if rng.random() < 0.85:
                    yield File(f"{format}_{'_'.join(stream)}_{day}", format, day, records, stream)


def cbrs_files(rng):
    for index, day in enumerate(DAYS):
        for part in PARTS:
            # A transfer lasts for two days, so that every day's order decides some status.
            numbers = rng.choices(range(3 * index, 3 * index + 6), k=10)
            records = [record for number in numbers for record in package(rng, number)]
            yield File(f"{part}_cbrs_{day}.dat", "cbrs-asset", day, records)


def package(rng, number):
    content, lot_count = rng.choice(["01", "02", "03", "04"]), rng.randint(1, 3)
    shared = {"control_number": f"2026348000{number:04}", "record_content": content}
    dates = {"initiated_date": "2026-11-20", "settlement_date": "2026-11-24"}
    asset = now_and_then_spoilt(rng, shared | dates | {"quantity": lot_count})
    if content in ("01", "02"):
        return [("A", asset), *[("T", shared | {"quantity": 1})] * lot_count]
    firms = {"submitter_id": "00000777", "contra_id": "00000501"}
    return [("A", asset | firms | {"reject_reason": "01"})]


QUERIES = {
    "trades": "select file_name, record_number, status from marts.fct_correspondent_trades",
    "positions": "select participant_id, cusip, net_quantity from marts.fct_net_positions",
    "items": """
        select kind, file_name, record_number from marts.fct_action_items
        where service in ('NSCC', 'CBRS')
            and kind in ('rejected_record', 'nscc_amendment_unmatched')
    """,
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


RUNS = ["backfill", "late and withdrawn files", "next day", "the rest of it", "corrections add"]


@pytest.fixture(scope="module")
def after_each_run(new_warehouse, tmp_path_factory):
    """The loaded files, the marts' rows and the settings. One day's files come in several runs."""
    rng, folder = random.Random(4), tmp_path_factory.mktemp("files")
    files = [*nscc_files(rng), *loanet_files(rng), *cbrs_files(rng)]
    newest = [file for file in files if file.day == DAYS[-1]]
    late = [file for file in files if DAYS[2] < file.day < DAYS[-1] and rng.random() < 0.3]
    first = [file for file in files if file not in newest + late]
    withdrawn = [file for file in first if file.day == DAYS[4] or rng.random() < 0.1]
    morning = [file for file in newest if file.name.startswith(("a", "c", "loanet-output"))]
    runs = [
        (first, [], Settings()),
        (late, withdrawn, Settings()),
        (morning, [], Settings()),
        ([file for file in newest if file not in morning], morning[::3], Settings()),
        ([], [], Settings(nscc_corrections="add")),
    ]

    loaded, states = [], {}
    with new_warehouse() as warehouse:
        for name, (arriving, leaving, settings) in zip(RUNS, runs, strict=True):
            if name == RUNS[-1]:
                assert_equals_full_rebuild(warehouse)
            query = "select file_id from ledger.files where file_name = any(%s)"
            found = rows(warehouse, query, [file.name for file in leaving])
            withdraw(warehouse, [row["file_id"] for row in found], "sent in error")
            run(warehouse, *(file.write(folder) for file in arriving), settings=settings)
            loaded = [file for file in loaded + arriving if file not in leaving]
            marts = {
                name: Counter(tuple(row.values()) for row in rows(warehouse, query))
                for name, query in QUERIES.items()
            }
            states[name] = loaded, marts, settings
    return states


@pytest.fixture(params=RUNS)
def state(request, after_each_run):
    return after_each_run[request.param]


def test_corrections_and_reversals_act_on_the_latest_live_record(state):
    files, marts, settings = state
    records = records_of(files, "nscc-03701")
    trades = list(plain_rules.correspondent_trades(records, settings.nscc_corrections))
    positions = Counter()
    for trade in (trade for trade in trades if trade["status"] != "superseded"):
        sign = 1 if trade["submitter_side"] == "1" else -1
        positions[trade["submitter_id"], trade["cusip"]] += sign * trade["quantity"]

    assert {trade["status"] for trade in trades} >= {"live", "reversed", "reversal"}
    assert marts["trades"] == Counter((t["file"], t["number"], t["status"]) for t in trades)
    assert marts["positions"] == Counter((*key, net) for key, net in positions.items())


def test_amendments_of_nothing_and_rejects_that_nothing_follows_are_items(state):
    files, marts, settings = state
    nscc, cbrs = records_of(files, "nscc-03701"), records_of(files, "cbrs-asset")
    trades = plain_rules.correspondent_trades(nscc, settings.nscc_corrections)
    causes = [
        ("nscc_amendment_unmatched", [trade for trade in trades if trade["is_unmatched"]]),
        ("rejected_record", list(plain_rules.open_rejects("nscc", nscc))),
        ("rejected_record", list(plain_rules.open_rejects("cbrs", cbrs))),
    ]

    assert all(records for _, records in causes)
    assert marts["items"] == Counter(
        (kind, record["file"], record["number"]) for kind, records in causes for record in records
    )


def test_loan_breaks_pair_and_age_within_their_own_compare_days(state):
    files, marts, _ = state
    outputs = sorted((f for f in files if f.format == "loanet-output"), key=lambda f: f.day)
    sent = {(f.stream, f.day): f.records for f in files if f.format == "loanet-input"}
    ages, expected = defaultdict(dict), Counter()
    for file in outputs:
        breaks = plain_rules.loan_breaks(sent.get((file.stream, file.day), []), [*file.located()])
        before, ages[file.stream] = ages[file.stream], {}
        for identity, break_type, terms, their in breaks:
            age = ages[file.stream][identity] = before.get(identity, 0) + 1
            xref = None if break_type == "they_know" else identity
            found = break_type, f"{{{','.join(terms)}}}", their and their["number"], age
            expected[file.day, file.stream[0], xref, *found] += 1

    assert {row[3] for row in expected} == {"mismatch", "we_know", "they_know", "not_returned"}
    assert marts["breaks"] == expected


def test_a_transfer_follows_its_last_record_and_keeps_its_last_version(state):
    files, marts, _ = state
    records = plain_rules.accepted(records_of(files, "cbrs-asset"))
    today = max(file.day for file in files)
    statuses = {"01": "sent", "02": "corrected", "03": "firm_rejected", "04": "requested"}
    expected = Counter()
    for history in plain_rules.histories("cbrs", records):
        versions = [record for record in history if record["record_content"] in ("01", "02")]
        quantity = (versions or history)[-1]["quantity"]
        lots = quantity if versions else 0
        is_late = (versions[0]["day"] if versions else today) > date(2026, 12, 9)
        status = statuses[history[-1]["record_content"]]
        expected[history[0]["control_number"], status, quantity, lots, is_late, lots] += 1

    assert marts["transfers"] == expected
