import pytest

from clearday.layouts import get_format
from clearday.writing.encoding import (
    MAX_MRO_RECORDS,
    Record,
    UnfitValueError,
    encode_file,
    physical_count,
)
from tests.support.files import DAY, Envelope, file_bytes, make_record


def physical_records(content):
    return [content[at : at + 2048].decode() for at in range(0, len(content), 2048)]


def test_print_image_runs_over_segments_and_the_overflow_follows():
    record = "07", {"start_amount": 5, "print_image": "x" * (1808 + 2032 + 1)}
    header, *details, trailer = physical_records(file_bytes("gsd-137", record))
    assert header.rstrip() == "A02048IONS        9501        14-DEC-2026 17:05:15.0"
    assert [text[:16] for text in details] == [
        "0000102048000001",
        "0000202048000000",
        "0000300017000002",
        "0000400240000003",
    ]
    assert (details[0][239], details[3][239], details[3][49:53]) == ("1", "2", "5.00")
    assert trailer.rstrip() == "TRAIL0000400000"
    assert physical_count(make_record("gsd-137", record)) == 4


def test_a_754_numbers_logical_records_and_counts_its_header_and_trailer():
    content = file_bytes("gcf-754", ("21", {"print_image": "x" * 1809}), "20")
    assert [text[:5] for text in physical_records(content)[1:-1]] == ["00001", "00001", "00002"]
    assert physical_records(content)[-1].startswith("TRAIL00005")


def test_loanet_has_a_header_and_a_counting_trailer():
    header, *_, trailer = file_bytes("loanet-input", {}, {}).decode().splitlines()
    assert header == "100000501COMPAREI01.00      121420263".ljust(1000)
    assert trailer == "300000501000000002".ljust(1000)


def test_envelope_names_the_date_and_counts_what_is_inside():
    content = file_bytes("nscc-03701", {}, {}, envelope=Envelope("03701", "0501", DAY))
    header, *_, trailer = content.decode().splitlines()
    assert header.rstrip() == "HDR.S03701.E00.C0501.S050112142026"
    assert trailer.rstrip() == "END.S03701.E00.C0501.S05010000002"


def test_an_error_names_the_field():
    with pytest.raises(UnfitValueError, match=r"^quantity is negative"):
        file_bytes("nscc-03701", {"quantity": -1})


def test_a_misspelt_field_is_not_ignored():
    nscc = get_format("nscc-03701").latest
    with pytest.raises(KeyError, match="no field qty"):
        list(encode_file(nscc, [Record(nscc.details["detail"], {"qty": 1})]))


def test_an_mro_file_cannot_outgrow_its_record_numbers():
    gsd = get_format("gsd-137").latest
    records = [Record(gsd.details["11"], {})] * (MAX_MRO_RECORDS + 1)
    with pytest.raises(UnfitValueError, match="99,999 records at most"):
        sum(map(len, encode_file(gsd, records)))
