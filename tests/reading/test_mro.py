import pytest

from clearday.core.findings import RefusedFileError
from clearday.reading import content, limits
from tests.support.forms import (
    LONG_IMAGE,
    PASSWORD,
    SLY_IMAGE,
    count_records,
    meaning,
    physical_records,
    read_bytes,
    spoil,
)

WITH_OVERFLOW = "07", {"start_amount": "5.00"}


def renumbered(records, numbers):
    header, *details, trailer = records
    details = [spoil(each, 1, f"{n:05}") for each, n in zip(details, numbers, strict=True)]
    return [header, *details, trailer]


@pytest.mark.parametrize("image", [LONG_IMAGE, SLY_IMAGE, "A" + " " * 5000 + "B"], ids=len)
def test_a_print_image_is_whole_across_segments_and_an_overflow_follows_them(image):
    records = physical_records("gsd-137", ("07", {"start_amount": 5, "print_image": image}), "01")
    first, second = read_bytes(records).rows
    assert (first["print_image"], first["start_amount"]) == (image, 5)
    assert (first["record_number"], second["record_number"]) == (2, len(records) - 1)


@pytest.mark.parametrize("batch_records", range(1, 8))
def test_chains_overflows_and_faults_may_lie_across_batches(monkeypatch, batch_records):
    chained = "07", {"start_amount": 5, "print_image": LONG_IMAGE}
    records = physical_records("gsd-137", "01", chained, WITH_OVERFLOW, chained, "13")
    whole = read_bytes(records).rows
    monkeypatch.setattr(limits, "BATCH_RECORDS", batch_records)

    assert read_bytes(records).rows == whole
    with pytest.raises(RefusedFileError, match="record 5: the chain that starts at record 3 "):
        read_bytes([*records[:4], spoil(records[4], 16, "3"), *records[5:]])


def test_a_file_is_walked_once_unless_it_is_too_large_to_keep(monkeypatch):
    echo = "01", {"print_image": f"TYPED {PASSWORD}"}
    records = physical_records("gcf-752", echo, ("09", {"password": PASSWORD}))
    passes = []
    monkeypatch.setattr(
        content,
        "open_source",
        lambda *given, real=content.open_source: passes.append(1) or real(*given),
    )
    kept = read_bytes(records)
    assert len(passes) == 2  # one is only for the sample

    monkeypatch.setattr(limits, "KEPT_MRO_BYTES", 2500)
    assert meaning(read_bytes(records)) == meaning(kept)
    assert len(passes) > 4
    assert kept.rows[0]["print_image"] == "TYPED"


def test_bytes_past_the_length_field_are_not_print_image():
    header, detail, trailer = physical_records("gsd-137", ("01", {"print_image": "USED"}))
    assert (
        read_bytes([header, spoil(detail, 245, "LEFT"), trailer]).rows[0]["print_image"] == "USED"
    )


def test_both_codes_of_a_tab_and_of_a_new_line():
    header, detail, trailer = physical_records("gsd-137", ("01", {"print_image": "A....B"}))
    ebcdic = spoil((header + detail + trailer).encode("cp037"), 2048 + 242, b"\x05\x09\x15\x25")
    assert read_bytes(ebcdic).rows[0]["print_image"] == "A\t\t\n\nB"
    ascii_ = [header, spoil(detail, 242, "\x05\x09\x85\n"), trailer]
    assert read_bytes(ascii_).rows[0]["print_image"] == "A\t\t\n\nB"


def test_a_main_record_and_an_overflow_that_do_not_pair_stay_apart_for_the_edits():
    header, main, overflow, trailer = physical_records("gsd-137", WITH_OVERFLOW)
    rows = read_bytes([header, main, spoil(overflow, 17, "02"), trailer]).rows
    assert [(row["layout"], row["continuation"], row["raw_overflow"]) for row in rows] == [
        ("07", "1", None),
        ("02", "2", None),
    ]


def test_an_overflow_with_no_layout_is_kept_raw():
    header, main, other, trailer = physical_records("gcf-752", "34", "01")
    overflow = spoil(other, 17, "34KEPT".ljust(223) + "2")
    (row,) = read_bytes([header, main, overflow, trailer]).rows
    assert "KEPT" in row["raw_overflow"]


def test_a_754_numbers_logical_or_physical_records_but_not_both():
    records = physical_records("gcf-754", ("17", {"print_image": LONG_IMAGE}), "21")
    for numbers in ([1, 1, 1, 2], [1, 2, 3, 4]):
        assert len(read_bytes(renumbered(records, numbers)).rows) == 2
    with pytest.raises(RefusedFileError, match="sequence"):
        read_bytes(renumbered(records, [1, 1, 2, 3]))


def test_a_137_numbers_physical_records():
    records = physical_records("gsd-137", ("01", {"print_image": LONG_IMAGE}))
    with pytest.raises(RefusedFileError, match="sequence"):
        read_bytes(renumbered(records, [1, 1, 1]))


@pytest.mark.parametrize("restart", [0, 1])
def test_numbers_and_count_wrap_after_99999(restart):
    header, detail, trailer = physical_records("gsd-137", "13")
    numbers = [*range(1, 100_000), restart]
    details = [f"{number:05}{detail[5:240]}" for number in numbers]
    content = "".join([header, *details, spoil(trailer, 6, "00000")]).encode()
    assert count_records(content) == 100_000


def test_a_pinned_count_convention_refuses_any_other():
    header, detail, trailer = physical_records("gsd-137", "01")
    plus_two = [header, detail, spoil(trailer, 6, "00003")]
    assert read_bytes(plus_two, trailer_extra=2).findings == []
    with pytest.raises(RefusedFileError, match="count"):
        read_bytes(plus_two, trailer_extra=0)


@pytest.mark.parametrize("line_end", ["", "\n", "\r\n"])
@pytest.mark.parametrize("length", [2048, 240])
def test_a_lost_byte_never_shifts_fields_unnoticed(line_end, length):
    header, first, second, trailer = physical_records("gsd-137", "07", "07")
    first, second = first[:length], second[:length]
    for details in ([first[:50] + first[51:], second], [first, second[:50] + second[51:]]):
        with pytest.raises(RefusedFileError):
            read_bytes(line_end.join([header, *details, trailer]).encode())


@pytest.mark.parametrize("line_end", ["", "\n", "\r\n"])
def test_an_added_byte_never_shifts_fields_unnoticed(line_end):
    header, detail, trailer = physical_records("gsd-137", ("07", {"print_image": "A\r\n"}))
    with pytest.raises(RefusedFileError):
        read_bytes(line_end.join([header, f"{detail[:50]}X{detail[50:243]}", trailer]).encode())


@pytest.mark.parametrize("line_end", ["", "\r\n"])
@pytest.mark.parametrize(
    ("damage", "rule"),
    [
        (lambda record: "", "MRO-010"),
        (lambda record: record[:50] + record[51:], "MRO-001"),
        (lambda record: spoil(record, 6, "02049"), "MRO-011"),
        (lambda record: spoil(record, 8, "X"), "MRO-009"),
        (lambda record: spoil(record, 16, "2"), "MRO-014"),
    ],
)
def test_a_fault_amid_a_run_of_usual_records_is_located(line_end, damage, rule):
    records = physical_records("gsd-137", *["13"] * 9)
    records[5] = damage(records[5])
    with pytest.raises(RefusedFileError) as refusal:
        read_bytes(line_end.join(filter(None, records)).encode())
    assert (refusal.value.finding.rule, refusal.value.finding.record) == (rule, 6)


def test_a_stripped_record_never_swallows_the_next():
    """The trailer's other conventions would forgive the count."""
    header, *details, trailer = (each.rstrip() for each in physical_records("gsd-137", *["13"] * 3))
    first, second, third = details
    for broken in ([first, third], [first, third, second], [first, second, "X" + third[1:]]):
        with pytest.raises(RefusedFileError):
            read_bytes([header, *broken, trailer])
