"""A file's records in every ordinary form, and the whole result of reading one.

The forms are made from the records' text alone, by code that the reader does not share.
"""

import io
import tempfile
from dataclasses import dataclass
from pathlib import Path

from clearday.core.findings import RefusedFileError
from clearday.layouts import get_format
from clearday.reading.containers.layers import innermost
from clearday.reading.model import ReadOptions
from clearday.reading.reader import FileReader
from clearday.reading.splitting import split
from tests.support.containers import PACKERS, packed
from tests.support.files import file_bytes

PASSWORD = "S3CRETW0RD99"
LONG_IMAGE = "".join(f"LINE {number:04}\tOF THE REPORT\r\n" for number in range(170))
# Lines that look like the start of a record, a trailer or an envelope.
SLY_IMAGE = "\r\nTRAIL0000100000\r\n000770024000000301\r\nEND.S\r\n\fLAST LINE"
OVERFLOWING = {"overflow_opening_balance": "2000000000", "overflow_opening_balance_sign": "D"}
SAMPLES = {
    "nscc-03701": [{"xref": "CAFÉ-ÅRHUS-01"}, {"xref": "B"}, {"xref": "É", "trade_time": None}],
    "nscc-utc": [{"client_order_id": "CAFÉ-01"}, {"reject_code": "3", "settlement_date": None}],
    "nscc-cts": ["SR", ("BO", {"purchase_quantity": 5}), ("SR", {"as_of": "S"})],
    "cbrs-asset": [
        ("A", {"asset_description": "SOCIÉTÉ GÉNÉRALE Å"}),
        ("T", {"asset_description": "NESTLÉ"}),
        "T",
    ],
    "cbrs-output": [("AO", {"asset_description": "SOCIÉTÉ GÉNÉRALE Å"}), "TO", "TO"],
    "loanet-input": [{"contract_info": "MÜLLER"}, {"xref": "L2"}],
    "loanet-output": [{"xref": "L1"}, {"xref": "Ñ2", "contract_info": "É" * 20}],
    "gsd-137": [
        ("07", {"start_amount": "5.00", "broker_ref": "ZOË", "print_image": "RÉSUMÉ\r\nEND\r\n"}),
        ("09", {"password": PASSWORD, "print_image": f"BAD: {PASSWORD}\r\n"}),
        ("01", {"print_image": LONG_IMAGE}),
        ("03", {"print_image": SLY_IMAGE}),
        "13",
    ],
    "gsd-1017": [
        ("07", {"start_amount": "5.00", "broker_ref": "ZOË"}),
        ("09", {"password": PASSWORD}),
        "01",
    ],
    "gsd-1018": [("50", {"misc_adjustment_reason": "RÉGLÉ"})],
    "gsd-1019": ["17", ("18", {"clearing_account_name": "SOCIÉTÉ"}), ("21", OVERFLOWING)],
    "gcf-752": ["01", ("34", {"password": PASSWORD}), ("02", {"print_image": "CHANGED\r\n"})],
    "gcf-754": [("17", {"print_image": LONG_IMAGE}), "21", ("20", {"print_image": "A\r\nB"})],
}


def physical_records(format_name, *records, **options):
    """The text of each record of a clean file, header and trailer included."""
    text = file_bytes(format_name, *records, **options).decode("latin-1")
    if (edition := get_format(format_name).latest).framing == "mro":
        size = edition.record_length
        return [text[start : start + size] for start in range(0, len(text), size)]
    return text.split("\n")[:-1]


@dataclass(frozen=True)
class Form:
    line_end: str = "\n"
    """Or "" for none, or "rdw" for record descriptor words."""
    encoding: str = "latin-1"
    padded_by_bytes: bool = False
    trim: str | None = None
    """"stripped" of trailing blanks, or for MRO "unpadded": as long as the length field."""
    low_values: bool = False
    blank_lines: bool = False
    end_mark: bool = False
    envelope: str | None = None
    """Its records are "card" (80 bytes) or "full" length."""
    autoroute: int | None = None
    """The length of an AutoRoute header, or 0 for that of the records."""
    byte_order: str = "big"
    blocking: int | None = None
    """How many described records go in a block."""
    packing: str | None = None

    @property
    def is_possible(self):
        has_lines = self.line_end not in ("", "rdw")
        return not (
            (self.trim == "stripped" and not self.line_end)
            or (self.blank_lines and not has_lines)
            or (self.padded_by_bytes and not self.encoding.startswith("utf-8"))
            or (self.line_end == "rdw" and self.encoding.startswith(("utf-16", "utf-8-sig")))
        )


CHOICES = {
    "line_end": ["\n", "\r\n", "\r", "\x85", "", "rdw"],
    "encoding": ["latin-1", "cp037", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"],
    "padded_by_bytes": [False, True],
    "trim": [None, "stripped", "unpadded"],
    "low_values": [False, True],
    "blank_lines": [False, True],
    "end_mark": [False, True],
    "envelope": [None, "card", "full"],
    "autoroute": [None, 80, 133, 0],
    "byte_order": ["big", "little"],
    "blocking": [None, 1, 3, 14],
    "packing": [None, *PACKERS, "tar.gzip", "zip.tar.xz", "bzip2.zip.zip"],
}


def random_form(random):
    while True:
        form = Form(**{name: random.choice(values) for name, values in CHOICES.items()})
        if form.is_possible:
            return form


def in_form(format_name, records, form):
    file_format = get_format(format_name).latest
    if form.padded_by_bytes:
        records = [_padded_by_bytes(record, file_format) for record in records]
    if form.trim == "unpadded" and file_format.framing == "mro":
        records = [_unpadded(record, form.padded_by_bytes) for record in records]
    if form.envelope:
        length = 80 if form.envelope == "card" else max(80, file_format.record_length)
        records = enveloped(records, length=length)
    if form.autoroute is not None:
        records = autorouted(records, length=form.autoroute or max(133, file_format.record_length))
    if form.trim == "stripped":
        records = [record.rstrip(" ") for record in records]
    if form.low_values:
        records = [record.replace(" ", "\0") for record in records]
    if form.line_end == "rdw":
        pieces = described([record.encode(form.encoding) for record in records], form.byte_order)
        if size := form.blocking:
            blocks = [b"".join(pieces[at : at + size]) for at in range(0, len(pieces), size)]
            pieces = described(blocks, form.byte_order)
        content = b"".join(pieces)
    else:
        line_end = form.line_end * (1 + form.blank_lines)
        content = "".join(record + line_end for record in records).encode(form.encoding)
    return packed(content + b"\x1a" * form.end_mark, form.packing)


def enveloped(records, *, system="03701", day="12142026", count=None, length=80):
    ids = f".S{system}.E00.C0501.S0501"
    count = f"{len(records):07}" if count is None else count
    return [f"HDR{ids}{day}".ljust(length), *records, f"END{ids}{count}".ljust(length)]


def autorouted(records, *, day="20261214", product="02081673", count=None, flag=" ", length=133):
    count = f"{len(records):09}" if count is None else count
    card = f"1TRANS{day}  673{'DAILY OUTPUT':24}01{flag}{product}010000501 {count}DTCCCDT"
    times = " 12142026   20:15    RDT 12142026   20:16"
    return [card if length == 80 else (card + times).ljust(length), *records]


def described(pieces, byte_order="big"):
    return [(len(each) + 4).to_bytes(2, byte_order) + b"\0\0" + each for each in pieces]


def _padded_by_bytes(record, file_format):
    """Takes a blank off each field for each of its accents."""
    if record.isascii():
        return record
    is_mro = file_format.framing == "mro"
    record_id = record[16:18] if is_mro else record[0]
    names = (record_id, record[:1] + "O", "detail")
    layout = next(filter(None, map(file_format.details.get, names)))
    pieces = [record[: layout.main[0].start - 1]]
    for text in [*(record[field.span] for field in layout.main), record[layout.main[-1].end :]]:
        pieces.append(text[: 2 * len(text) - len(text.encode())])
    if is_mro:
        image_growth = sum(not character.isascii() for character in record[240:])
        pieces[0] = f"{record[:5]}{int(record[5:10]) + image_growth:05}{record[10:16]}"
    return "".join(pieces)


def _unpadded(record, by_bytes):
    if not record[:10].isdigit():
        return record
    length = int(record[5:10])
    return record.encode()[:length].decode() if by_bytes else record[:length]


def read_bytes(content, **options):
    """Reads to the end, and gives the reader with all of its `rows`, in file order."""
    if not isinstance(content, bytes):
        content = "".join(f"{record}\n" for record in content).encode("latin-1")
    with innermost(io.BytesIO(content), ReadOptions(**options)) as peeled:
        file = peeled.file
        reader = FileReader(file, ReadOptions(**options))
        rows = [
            row | {"layout": chunk.layout.name}
            for chunk in reader.chunks()
            for row in chunk.frame.iter_rows(named=True)
        ]
    reader.rows = sorted(rows, key=lambda row: row["record_number"])
    return reader


def count_records(content, **options):
    with innermost(io.BytesIO(content), ReadOptions(**options)) as peeled:
        file = peeled.file
        return sum(chunk.frame.height for chunk in FileReader(file, ReadOptions()).chunks())


def split_bytes(content, **options):
    """Each member, with its bytes."""
    with tempfile.TemporaryDirectory() as folder:
        (original := Path(folder, "original")).write_bytes(content)
        members = split(original, ReadOptions(**options), Path(folder, "out"), "night.dat")
        return [(member, member.path.read_bytes()) for member in members]


def outcome(content, **options):
    """A file's meaning, or the rule that refuses it."""
    try:
        return meaning(read_bytes(content, **options))
    except RefusedFileError as error:
        return error.finding.rule


def meaning(reader):
    """What no form may change."""
    of_the_form = ("record_number", "record_size", "raw")
    rows = [{k: v for k, v in row.items() if k not in of_the_form} for row in reader.rows]
    return reader.format.name, rows, reader.facts.content_sha256, reader.findings


def spoil(record, position, text):
    """The record with `text` from byte `position`, counting from 1."""
    return record[: position - 1] + text + record[position - 1 + len(text) :]
