"""Which files count, against the manual's rules applied one event at a time."""

from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clearday.ledger.standing import Act, Entry, decide

START = datetime(2026, 12, 14)

arrivals = st.tuples(st.just("arrive"), st.sampled_from(["book", "trades"]), st.sampled_from("AB"))
acts = st.tuples(st.sampled_from(["withdraw", "reinstate", "replay"]), st.integers(0, 5))


class Shelf:
    """Keeps each file's fate up to date, as a clerk would."""

    def __init__(self):
        self.files = []

    def in_force(self, kind):
        kept = [file for file in self.files if file["kind"] == kind and file["fate"] == "kept"]
        return kept[-1:] if kind == "book" else kept

    def take(self, file):
        is_copy = any(one["content"] == file["content"] for one in self.in_force(file["kind"]))
        file["fate"] = "duplicate" if is_copy else "kept"

    def status(self, file):
        if file["fate"] != "kept":
            return file["fate"]
        return "loaded" if any(one is file for one in self.in_force(file["kind"])) else "superseded"


@given(st.lists(arrivals | acts, max_size=14))
def test_the_verdicts_are_those_of_a_clerk_who_saw_each_event(events):
    shelf, entries, done = Shelf(), [], []
    for minute, (event, *about) in enumerate(events):
        moment = START + timedelta(minutes=minute)
        if event == "arrive":
            kind, content = about
            shelf.files.append({"kind": kind, "content": content, "fate": None})
            shelf.take(shelf.files[-1])
            entries.append(entry(len(entries), moment, format=kind, content_sha256=content))
        elif (number := about[0]) < len(entries):
            file = shelf.files[number]
            done.append(Act(number, event, moment))
            if event == "withdraw":
                file["fate"] = "withdrawn"
            elif file["fate"] != "kept":
                shelf.take(file)

    verdicts = decide(entries, done)

    assert [verdicts[n].status for n in range(len(entries))] == list(map(shelf.status, shelf.files))
    counting = [e.content for e in entries if verdicts[e.file_id].status == "loaded"]
    assert len(counting) == len(set(counting))


def entry(file_id, received_at, **facts):
    usual = {"state": "validated", "business_date": date(2026, 12, 14), "records_read": 1}
    usual["snapshot"] = {"book": "arrival", "754": "header_time"}.get(facts["format"])
    return Entry(file_id=file_id, file_name=f"{file_id}", received_at=received_at, **usual | facts)


def test_an_older_754_that_comes_again_does_not_replace_the_newer():
    hours = [18, 20, 18]
    entries = [
        entry(n, START, format="754", content_sha256=str(hour), created_at=START.replace(hour=hour))
        for n, hour in enumerate(hours)
    ]

    verdicts = decide(entries, [])

    assert [verdicts[n].status for n in range(3)] == ["superseded", "loaded", "superseded"]


def test_a_snapshot_that_is_the_same_as_the_day_befores_is_its_own_days():
    days = [date(2026, 12, 14), date(2026, 12, 15), date(2026, 12, 15)]
    entries = [entry(n, START, format="book", business_date=day) for n, day in enumerate(days)]

    assert [v.status for _, v in sorted(decide(entries, []).items())] == ["loaded"] * 2 + [
        "duplicate"
    ]


@pytest.mark.parametrize(
    ("earlier", "later", "is_replaced"),
    [
        (["GSD 9501"], ["GSD 9501", "NSCC 501"], True),
        (["GSD 9501", "NSCC 501"], ["NSCC 501"], True),
        (["GSD 9501"], ["GSD"], True),
        (["GSD"], ["GSD 9502"], True),
        ([], ["GSD 9501"], True),
        (["GSD 9501"], ["GSD 9502"], False),
        (["GSD 9501"], ["GCF 9501"], False),
        (["GSD"], ["NSCC"], False),
        (["GSD"], [], False),
    ],
)
def test_a_book_replaces_one_with_a_service_and_participant_in_common(earlier, later, is_replaced):
    entries = [
        entry(n, START, format="book", content_sha256=str(n), covers=covers)
        for n, covers in enumerate([earlier, later])
    ]

    verdicts = decide(entries, [])

    assert verdicts[0].status == ("superseded" if is_replaced else "loaded")
    assert verdicts[1] == ("loaded", None, None, 0 if is_replaced else None)


def test_a_copy_of_one_entitys_book_is_a_duplicate_although_anothers_came_between():
    entries = [
        entry(n, START, format="book", content_sha256=covers, covers=[covers])
        for n, covers in enumerate(["GSD 9501", "GSD 9502", "GSD 9501"])
    ]

    verdicts = decide(entries, [])

    assert [verdicts[n].status for n in range(3)] == ["loaded", "loaded", "duplicate"]
