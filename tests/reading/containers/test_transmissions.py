"""Each whole transmission of several joined ones is a file."""

import pytest

from clearday.reading import limits
from tests.support.containers import zipped
from tests.support.forms import (
    CHOICES,
    Form,
    autorouted,
    enveloped,
    in_form,
    outcome,
    physical_records,
    split_bytes,
)

TRADES = physical_records("nscc-03701", {"xref": "A"}, {"xref": "B"})
KINDS = {
    "loanet": ("loanet-input", physical_records("loanet-input", {}, {"xref": "L2"})),
    "mro": ("gsd-137", physical_records("gsd-137", "01", "03")),
    "datatrak": ("nscc-03701", enveloped(TRADES)),
    "autoroute": ("nscc-03701", autorouted(TRADES)),
    "both": ("nscc-03701", autorouted(enveloped(TRADES))),
}
FORMS = [
    *(Form(line_end) for line_end in CHOICES["line_end"]),
    *(Form(encoding=encoding) for encoding in CHOICES["encoding"][1:]),
    Form("", "cp037", low_values=True),
    Form("\r\n", trim="stripped", end_mark=True),
    Form("rdw", "cp037", byte_order="little", blocking=2, end_mark=True),
]


def sent(kind, form=FORMS[0]):
    return in_form(*KINDS[kind], form)


def outcomes(content):
    assert outcome(content) == "FILE-015"
    return [outcome(each) for _, each in split_bytes(content)]


@pytest.mark.parametrize("kind", KINDS)
def test_files_joined_as_they_were(kind):
    expected = outcome(sent(kind))
    for form in FORMS:
        assert outcomes(sent(kind, form) * 2) == [expected] * 2, form


@pytest.mark.parametrize("kind", KINDS)
def test_records_joined_and_then_blocked_anew(kind):
    name, records = KINDS[kind]
    content = in_form(name, records * 3, Form("rdw", "cp037", blocking=7))
    assert outcomes(content) == [outcome(sent(kind))] * 3


@pytest.mark.parametrize("form", FORMS[:1] + FORMS[4:7], ids=lambda form: repr(form.line_end))
def test_formats_may_differ(form):
    kinds = [
        "loanet",
        "mro",
        "loanet",
        "datatrak",
        "mro",
        "both",
        "loanet",
        "autoroute",
        "datatrak",
    ]
    parts = [sent(kind, form) for kind in kinds]
    members = split_bytes(b"".join(parts))
    assert [each for _, each in members] == parts
    assert members[-1][0].name == members[-1][0].place == "night.dat#9"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", [Form(), Form(""), Form("rdw", blocking=9)])
def test_a_cut_last_transmission_is_refused_alone(kind, form):
    first, last = outcomes(sent(kind, form) + sent(kind, form)[:-150])
    assert first == outcome(sent(kind))
    assert isinstance(last, str)
    assert last != "FILE-015"


@pytest.mark.parametrize("kind", KINDS)
def test_a_transmission_with_no_end_does_not_spoil_the_next(kind):
    name, records = KINDS[kind]
    first, last = outcomes(in_form(name, records[:-2] + records, Form()))
    assert isinstance(first, str)
    assert last == outcome(sent(kind))


def test_the_first_may_lack_its_last_line_end():
    book = sent("loanet", Form(trim="stripped"))
    assert outcomes(book.rstrip() + book) == [outcome(book)] * 2


@pytest.mark.parametrize("kind", ["autoroute", "datatrak"])
def test_a_short_transmission_is_not_taken_for_a_trailers_padding(kind):
    records = KINDS["mro"][1]
    unpadded = in_form("gsd-137", records, Form("", trim="unpadded")).rstrip()
    for first in ("".join(enveloped(records)).encode(), unpadded):
        content = first + sent(kind, Form(""))
        assert outcomes(content) == [outcome(records), outcome(sent(kind))]


def test_encodings_may_differ():
    trades = in_form("nscc-03701", autorouted(TRADES * 50), Form())
    parts = [sent("loanet", Form("", "cp037")), trades]
    assert outcomes(b"".join(parts)) == [outcome(each) for each in parts]


def test_an_unbroken_transmission_after_lines_is_no_endless_line():
    parts = [sent("loanet"), "".join(physical_records("gsd-137", *["01"] * 300)).encode()]
    assert outcomes(b"".join(parts)) == [outcome(each) for each in parts]


def test_what_one_envelope_holds_is_not_taken_out_of_it():
    books = KINDS["loanet"][1] * 2
    for records in (enveloped(books, system="43701"), autorouted(books, product="02980264")):
        assert outcome(records) == "LNIN-003"


def test_a_print_image_may_show_a_header():
    image = f"{enveloped([])[0]}\r\n{KINDS['mro'][1][0][:60]}\r\n{KINDS['loanet'][1][0][:40]}\r\n"
    report = "".join(physical_records("gsd-137", ("01", {"print_image": image}))).encode()
    assert [each for _, each in split_bytes(zipped({"a": report, "b": report}))] == [report] * 2
    assert outcomes(report * 2) == [outcome(report)] * 2
    assert outcome(report[:-2048]) == "MRO-002"


def test_a_header_is_found_wherever_a_block_ends(monkeypatch):
    monkeypatch.setattr(limits, "BLOCK_BYTES", 4099)
    parts = [sent("datatrak") + b"\n" * (number % 7) for number in range(900)]
    assert [each for _, each in split_bytes(b"".join(parts))] == parts
