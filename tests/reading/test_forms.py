"""Every ordinary form reads as the clean file does."""

import gzip
from datetime import date

import pytest

from clearday.reading import limits
from tests.support.containers import zipped
from tests.support.forms import (
    CHOICES,
    SAMPLES,
    Form,
    autorouted,
    described,
    enveloped,
    in_form,
    meaning,
    physical_records,
    read_bytes,
    spoil,
)
from tests.support.fuzz import check_damage, check_form, clean

SINGLE_FORMS = [
    *(Form(**{name: value}) for name, values in CHOICES.items() for value in values[1:]),
    *(
        Form("rdw", "cp037", byte_order=order, blocking=size)
        for order in CHOICES["byte_order"]
        for size in CHOICES["blocking"]
    ),
    *(Form("", autoroute=length) for length in CHOICES["autoroute"]),
    Form(encoding="utf-8", padded_by_bytes=True),
    Form(encoding="utf-8", padded_by_bytes=True, line_end=""),
    Form(encoding="utf-8", padded_by_bytes=True, trim="stripped"),
    Form(encoding="utf-8", line_end=""),
    Form(encoding="utf-8", trim="stripped"),
]


@pytest.mark.parametrize("format_name", SAMPLES)
def test_each_form_alone(format_name):
    records, expected = clean(format_name)
    assert expected[0] == format_name
    assert len(expected[1]) == len(SAMPLES[format_name])
    for form in filter(lambda form: form.is_possible, SINGLE_FORMS):
        assert meaning(read_bytes(in_form(format_name, records, form))) == expected, form


@pytest.mark.parametrize("first", range(0, 120, 30))
def test_forms_combined(first):
    for seed in range(first, first + 30):
        check_form(seed)


@pytest.mark.parametrize("first", range(0, 600, 150))
def test_damage_gives_a_result_or_a_refusal(first):
    for seed in range(first, first + 150):
        check_damage(seed)


@pytest.mark.parametrize("format_name", ["nscc-03701", "loanet-output", "gsd-137"])
@pytest.mark.parametrize("line_end", CHOICES["line_end"])
def test_blocks_and_batches_may_end_anywhere(format_name, line_end, monkeypatch):
    records = physical_records(format_name, *SAMPLES[format_name] * 12)
    content = in_form(format_name, records, Form(line_end, "utf-8", envelope="card"))
    expected = read_bytes(content)
    monkeypatch.setattr(limits, "BLOCK_BYTES", 4099)
    monkeypatch.setattr(limits, "BATCH_RECORDS", 23)
    reader = read_bytes(content)
    assert (reader.rows, reader.facts) == (expected.rows, expected.facts)
    assert len(reader.rows) == 12 * len(SAMPLES[format_name])


def test_accents_keep_their_letters_and_the_fields_after_them():
    records = physical_records("nscc-03701", {"xref": "X"})
    for sent in ("Łódź €".ljust(15).encode(), "Łódź €".encode().ljust(15)):
        (row,) = read_bytes(records[0].encode().replace(b"X".ljust(15), sent) + b"\n").rows
        assert (row["xref"], str(row["trade_time"]), row["record_size"]) == (
            "Łódź €",
            "10:15:30",
            200,
        )


@pytest.mark.parametrize("line_end", ["", "\n"])
@pytest.mark.parametrize("by_bytes", [False, True])
@pytest.mark.parametrize("count", [1, 3])
def test_accents_before_the_bytes_that_tell_the_format(line_end, by_bytes, count):
    accented = {"submitter_id": "É", "description": "NESTLÉ"}
    records = physical_records("nscc-03701", *[accented] * count)
    content = in_form("nscc-03701", records, Form(line_end, "utf-8", by_bytes))
    assert meaning(read_bytes(content)) == meaning(read_bytes(records))


def test_windows_quotation_marks():
    (record,) = physical_records("nscc-03701", {})
    assert read_bytes([spoil(record, 170, "O\x92HARA")]).rows[0]["xref"] == "O\u2019HARA"


@pytest.mark.parametrize(
    ("code_page", "expected"), [("cp037", "¢¬Ý"), ("cp500", "[^Ý"), ("cp1047", "¢^[")]
)
def test_code_pages(code_page, expected):
    content = spoil(physical_records("nscc-03701", {})[0].encode("cp037"), 170, b"\x4a\x5f\xad")
    assert read_bytes(content, code_page=code_page).rows[0]["xref"] == expected


def test_record_numbers_count_every_line():
    first, second = physical_records("nscc-03701", {}, {})
    header, *_, trailer = enveloped([first, second])
    reader = read_bytes(["", header, first, "   ", second, trailer])
    assert [row["record_number"] for row in reader.rows] == [3, 5]


@pytest.mark.parametrize(
    "save",
    [
        lambda a, b: a + b"\r\n" + b + b"\n",
        lambda a, b: a + b"\r\r\n" + b + b"\r\r\n",
        lambda a, b: a + b"\n" + b,
        lambda a, b: a.rstrip() + b"\n" + b.rstrip(),
        lambda a, b: a + b + b"\r\n",
        lambda a, b: a.ljust(512) + b"\n" + b.ljust(512) + b"\n",
        lambda a, b: b"\xef\xbb\xbf" + a + b"\n\xef\xbb\xbf" + b + b"\n",
        lambda a, b: (a + b).decode().encode("cp037") + b"\0" * 400,
        lambda a, b: b"\0\xc8\0\0" + a + b"\0\xc8\0\0" + b,
        lambda a, b: b"\xc8\0\0\0" + a + b"\xc8\0\0\0" + b,
        lambda a, b: gzip.compress(a + b"\n") + gzip.compress(b + b"\n"),
        lambda a, b: zipped({"in/": b"", "in/a": a + b, "__MACOSX/in/._a": b"junk"}),
        lambda a, b: zipped({"a.gz": gzip.compress(a + b)}),
    ],
)
def test_less_tidy_forms(save):
    records = physical_records("nscc-03701", {"xref": "A"}, {"xref": "B"})
    assert meaning(read_bytes(save(*map(str.encode, records)))) == meaning(read_bytes(records))


@pytest.mark.parametrize("line_end", ["", "\r\n"])
@pytest.mark.parametrize("converted", [b"\n", b"\r", b"\r\r\n"])
def test_a_transfer_in_text_mode_changed_the_line_ends_of_print_images(line_end, converted):
    records = physical_records("gsd-137", ("01", {"print_image": "A\r\nB\r\nC\r\n"}), "03")
    content = in_form("gsd-137", records, Form(line_end)).replace(b"\r\n", converted)
    assert meaning(read_bytes(content)) == meaning(read_bytes(records))


@pytest.mark.parametrize("format_name", ["nscc-03701", "loanet-input", "gsd-137"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\x85"])
@pytest.mark.parametrize("encoding", ["latin-1", "cp037"])
def test_described_records_may_end_as_lines_too(format_name, line_end, encoding):
    records, expected = clean(format_name)
    lines = [record + line_end for record in records]
    assert meaning(read_bytes(in_form(format_name, lines, Form("rdw", encoding)))) == expected


def test_envelope_gives_the_date_and_marks_a_test():
    records = physical_records("cbrs-asset", "A")
    live = read_bytes(enveloped(records, system="36708", day="01052027")).facts
    assert (live.header_date, live.is_test) == (date(2027, 1, 5), False)
    assert read_bytes(enveloped(records, system="46708")).facts.is_test


def test_autoroute_gives_the_date_and_marks_a_test():
    records = physical_records("nscc-03701", {})
    live = read_bytes(autorouted(enveloped(records), day="20270105")).facts
    assert (live.header_date, live.is_test, live.record_count) == (date(2027, 1, 5), False, 1)
    assert read_bytes(autorouted(enveloped(records), product="02980264")).facts.is_test
    own = read_bytes(autorouted(physical_records("loanet-input", {}), day="20270105")).facts
    assert own.header_date == date(2026, 12, 14)


@pytest.mark.parametrize("length", [0x1F8B, 0x1F9D, 0x0200, 0x0501, 0x789C, 0x5D00])
def test_a_blocks_length_may_spell_a_containers_signature(length):
    (record,) = physical_records("nscc-03701", {})
    count, spare = divmod(length - 4, 204)
    pieces = described([record.encode().ljust(200 + spare), *[record.encode()] * (count - 1)])
    assert len(read_bytes(described([b"".join(pieces)])[0] * 2).rows) == 2 * count


def test_low_values_after_a_short_first_field_are_no_descriptor_word():
    records = physical_records("nscc-03701", *[{"submitter_id": "1"}] * 3)
    content = in_form("nscc-03701", records, Form(low_values=True))
    assert meaning(read_bytes(content)) == meaning(read_bytes(records))


def test_a_formats_own_header_dates_the_file_before_the_envelope():
    facts = read_bytes(enveloped(physical_records("loanet-input", {}), day="01052027")).facts
    assert (facts.header_date, facts.participant_id, facts.zone) == (
        date(2026, 12, 14),
        "00000501",
        "3",
    )


@pytest.mark.parametrize("format_name", ["loanet-input", "gsd-137"])
def test_the_content_hash_covers_header_and_details(format_name):
    files = [
        physical_records(format_name, {}),
        physical_records(format_name, {}, day=date(2026, 12, 15)),
        physical_records(format_name, {"xref": "OTHER"}),
    ]
    assert len({read_bytes(records).facts.content_sha256 for records in files}) == 3
