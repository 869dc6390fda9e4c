"""Uploads that stalled, and files that grow."""

from datetime import date, datetime
from itertools import permutations

from clearday.ledger.backup import back_up
from clearday.ledger.restoring import restore_ledger
from tests.support.files import DAY, Envelope, file_bytes
from tests.support.pipeline import (
    collect,
    execute,
    reinstate,
    replay,
    rows,
    run,
    run_without_marts,
    withdraw,
)

NAME = "trades_20261214.dat"


def trades(*numbers, **options):
    return file_bytes("nscc-03701", *({"xref": f"X{number}"} for number in numbers), **options)


def saved(folder, content, name=NAME):
    (path := folder / name).write_bytes(content)
    return path


def send(warehouse, folder, content, name=NAME):
    [file_id] = run_without_marts(warehouse, saved(folder, content, name))
    return file_id


def fates(warehouse):
    """In order of arrival: each file's status, or the id of the one that supersedes it."""
    found = rows(warehouse, "select status, superseded_by from ledger.files order by file_id")
    return [file["superseded_by"] or file["status"] for file in found]


def test_the_longest_of_three_counts_in_any_order(warehouse, tmp_path):
    for case, sizes in enumerate(permutations([1, 3, 5])):
        for size in sizes:
            numbers = range(10 * case, 10 * case + size)
            send(warehouse, tmp_path, trades(*numbers), f"{case}_{NAME}")
        longest = 3 * case + 1 + sizes.index(5)
        assert fates(warehouse)[-3:] == ["loaded" if size == 5 else longest for size in sizes]


def test_the_next_longest_counts_while_the_longest_is_withdrawn(warehouse, new_warehouse, tmp_path):
    for size in (1, 2, 3):
        send(warehouse, tmp_path, trades(*range(size)))

    withdraw(warehouse, [3])
    run_without_marts(warehouse)
    assert fates(warehouse) == [2, "loaded", "withdrawn"]

    reinstate(warehouse, [3])
    withdraw(warehouse, [2])
    replay(warehouse, [1])
    run_without_marts(warehouse)
    assert fates(warehouse) == [3, "withdrawn", "loaded"]

    back_up(warehouse, tmp_path / "backup")
    with new_warehouse() as restored:
        restore_ledger(restored, tmp_path / "backup")
        run_without_marts(restored)
        assert fates(restored) == fates(warehouse)


def test_a_file_that_only_shares_records_supersedes_nothing(warehouse, tmp_path):
    send(warehouse, tmp_path, trades(1, 2, 3))
    send(warehouse, tmp_path, trades(1, 3, 2, 4))
    send(warehouse, tmp_path, trades(0, 1, 2, 3))
    send(warehouse, tmp_path, trades(1, 2, 3, 4), "other_20261214.dat")
    for day, size in ((14, 1), (15, 2)):
        envelope = Envelope("03701", "0501", date(2026, 12, day))
        send(warehouse, tmp_path, trades(*range(size), envelope=envelope), "daily.dat")

    assert fates(warehouse) == ["loaded"] * 6


def test_the_form_and_the_envelope_play_no_part(warehouse, tmp_path):
    send(warehouse, tmp_path, trades(1, 2).replace(b"\n", b"\r\n"))
    send(warehouse, tmp_path, trades(1, 2, 3, envelope=Envelope("03701", "0501", DAY)))

    assert fates(warehouse) == [2, "loaded"]


def test_a_whole_file_that_first_came_under_another_name_supersedes(warehouse, tmp_path):
    send(warehouse, tmp_path, trades(1, 2, 3), "by_hand_20261214.dat")
    send(warehouse, tmp_path, trades(1, 2))
    send(warehouse, tmp_path, trades(1, 2, 3))

    assert fates(warehouse) == ["loaded", 1, "duplicate"]


def test_a_name_with_no_date_may_stall_on_one_day_and_come_whole_on_the_next(warehouse, tmp_path):
    collect(warehouse, saved(tmp_path, trades(1, 2), "trades.dat"))
    execute(warehouse, "update ledger.receipts set received_at = received_at - interval '1 day'")
    send(warehouse, tmp_path, trades(1, 2, 3), "trades.dat")
    send(warehouse, tmp_path, trades(4), "trades.dat")

    assert fates(warehouse) == [2, "loaded", "loaded"]


def test_an_mro_file_grows_under_a_new_header_time(warehouse, tmp_path):
    def made(hour, size):
        records = (("07", {"xref": f"X{n}", "print_image": f"At {hour}"}) for n in range(size))
        return file_bytes("gsd-137", *records, header={"created_at": datetime(2026, 12, 14, hour)})

    for hour, size in ((16, 3), (10, 1), (13, 3)):
        send(warehouse, tmp_path, made(hour, size), "gsd.dat")

    assert fates(warehouse) == ["loaded", 1, 1]


def test_a_cut_that_reading_cannot_see_is_superseded_too(warehouse, tmp_path):
    whole = b"".join(line.rstrip() + b"\n" for line in trades(1, 2, 3).splitlines())
    send(warehouse, tmp_path, whole)
    send(warehouse, tmp_path, whole[:-3])

    assert fates(warehouse) == ["loaded", 1]


def test_only_the_whole_file_mends_an_upload_that_stalled_twice(warehouse, tmp_path):
    whole = trades(1, 2, 3, 4, 5)
    for content in (trades(1, 2), whole[:-250]):
        run(warehouse, saved(tmp_path, content))
    assert rows(warehouse, "select file_id from marts.fct_action_items") == [{"file_id": 2}]

    run(warehouse, saved(tmp_path, whole))

    assert fates(warehouse) == [3, "refused", "loaded"]
    assert rows(warehouse, "select net_quantity from marts.fct_net_positions") == [
        {"net_quantity": 500}
    ]
    assert rows(warehouse, "select kind from marts.fct_action_items") == []
    assert not rows(warehouse, "select rule from marts.fct_findings where outcome = 'warn'")
