import pytest

from clearday.core.findings import RefusedFileError
from clearday.layouts import formats
from tests.support.files import OF_BYTES
from tests.support.forms import autorouted, enveloped, physical_records, read_bytes, spoil


@pytest.mark.parametrize("format_name", ["nscc-03701", "cbrs-asset"])
def test_faulty_first_records_do_not_hide_the_format(format_name):
    reader = read_bytes([*["JUNK"] * 50, *physical_records(format_name, {})])
    assert (reader.format.name, len(reader.rows)) == (format_name, 51)


@pytest.mark.parametrize(
    ("format_name", "position", "text"),
    [
        ("nscc-03701", 13, "OTHER"),
        ("nscc-03701", 41, "X" * 40),
        ("cbrs-asset", 1, "X"),
        ("cbrs-asset", 2, "0999"),
        ("cbrs-asset", 6, "99"),
    ],
)
def test_one_faulty_record_is_enough(format_name, position, text):
    (record,) = physical_records(format_name, {})
    assert read_bytes([spoil(record, position, text)]).format.name == format_name


@pytest.mark.parametrize("format_name", OF_BYTES)
def test_an_empty_delivery(format_name):
    ids = formats()[format_name].latest.datatrak_ids
    products = formats()[format_name].latest.autoroute_ids
    records = enveloped([], system=ids[0]) if ids else physical_records(format_name)
    reader = read_bytes(records or autorouted([], product=products[0]))
    likeliest = "gsd-1018" if format_name == "gsd-1019" else format_name
    assert (reader.format.name, reader.facts.record_count, reader.findings) == (likeliest, 0, [])
    assert reader.facts.is_format_certain == (not likeliest.startswith(("gcf", "gsd-1018")))


@pytest.mark.parametrize("block_size", ["00240", "02048", "27840", "     "])
def test_a_1017_is_told_from_a_137_whatever_its_block_size(block_size):
    header, *rest = physical_records("gsd-1017", "07", "01")
    reader = read_bytes([spoil(spoil(header, 2, block_size), 51, ":"), *rest])
    assert (reader.format.name, reader.facts.is_format_certain) == ("gsd-1017", True)
    assert reader.findings == []


@pytest.mark.parametrize(
    ("block_size", "mark", "image", "is_stripped"),
    [("02048", ".", "", True), ("00240", ":", "", False), ("00300", ":", "TEXT", True)],
)
def test_one_sign_of_longer_records_keeps_a_file_a_137(block_size, mark, image, is_stripped):
    header, *rest = physical_records("gsd-137", ("01", {"print_image": image}))
    records = [spoil(spoil(header, 2, block_size), 51, mark), *rest]
    reader = read_bytes([record.rstrip() if is_stripped else record for record in records])
    assert (reader.format.name, reader.facts.is_format_certain) == ("gsd-137", True)


def test_an_empty_delivery_of_a_test_product():
    reader = read_bytes(autorouted(enveloped([], system="99999"), product="02982339"))
    assert (reader.format.name, reader.facts.is_test) == ("nscc-cts", True)


@pytest.mark.parametrize(("records", "product"), [([], "02041673"), (["JUNK"], "02081673")])
def test_a_product_tells_only_its_own_empty_delivery(records, product):
    with pytest.raises(RefusedFileError, match="Unknown format"):
        read_bytes(autorouted(records, product=product))


def test_a_when_issued_summary_of_october_is_not_taken_for_an_mro_reject():
    summary = {"report_date": "2026-10-14", "participant_id": "00000510"}
    records = physical_records("nscc-cts", summary | {"settlement_date": "9999-12-31"})
    assert len(read_bytes(records).rows) == 1


def test_gcf_files_are_told_apart_past_records_of_unknown_type():
    header, first, *rest = physical_records("gcf-754", "17", "21")
    reader = read_bytes([header, spoil(first, 17, "19"), *rest])
    assert (reader.format.name, reader.facts.is_format_certain) == ("gcf-754", True)
    assert [row["layout"] for row in reader.rows] == ["unknown", "21"]


def test_a_stated_format_overrides_the_content():
    assert read_bytes(["JUNK"], format="nscc-03701").rows[0]["submitter_id"] == "JUNK"


@pytest.mark.parametrize(
    ("sent", "stated", "rule"),
    [
        ("loanet-input", "loanet-output", "LNOUT-006"),
        ("gcf-752", "gsd-137", "MRO-006"),
        ("gsd-137", "nscc-03701", "FILE-002"),
        ("nscc-03701", "loanet-input", "LNIN-003"),
        ("nscc-03701", "gsd-137", "MRO-002"),
    ],
)
def test_a_stated_format_that_the_header_contradicts(sent, stated, rule):
    with pytest.raises(RefusedFileError) as refused:
        read_bytes(physical_records(sent, {}), format=stated)
    assert refused.value.finding.rule == rule


def test_lines_of_another_length_or_type_are_kept_for_the_edits():
    header, detail, trailer = physical_records("loanet-input", {})
    rows = read_bytes([header, detail + "EXTRA", "9 OTHER", trailer]).rows
    assert [(row["layout"], row["record_size"], row["raw"][-5:]) for row in rows] == [
        ("detail", 1005, "EXTRA"),
        ("unknown", 7, "OTHER"),
    ]


def test_a_loanet_trailer_is_not_taken_for_an_mro_reject():
    header, detail, trailer = physical_records(
        "loanet-input", {}, header={"participant_id": "0" * 8}
    )
    assert len(read_bytes([header, *[detail] * 109, spoil(trailer, 16, "109")]).rows) == 109
