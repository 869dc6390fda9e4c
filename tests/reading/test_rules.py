"""Every file-level rule has a file that breaks it, and a near miss that passes."""

import gzip
import re
import zipfile
from typing import NamedTuple

import pytest

from clearday.core.findings import RefusedFileError
from clearday.layouts import formats
from clearday.layouts.model import RuleIds
from clearday.reading import limits
from clearday.reading.rules import FILE_RULES
from tests.support.containers import zipped
from tests.support.forms import (
    LONG_IMAGE,
    Form,
    autorouted,
    enveloped,
    in_form,
    physical_records,
    read_bytes,
    spoil,
)

NSCC = physical_records("nscc-03701", {}, {})
LINES = in_form("nscc-03701", NSCC, Form())
DESCRIBED = in_form("nscc-03701", NSCC, Form("rdw"))
BLOCKED = in_form("nscc-03701", NSCC, Form("rdw", blocking=1))
ROUTED = autorouted(NSCC)
UTF16 = LINES.decode().encode("utf-16")
# Header; an 01 in three segments; an 07 and its overflow; trailer.
GSD = physical_records("gsd-137", ("01", {"print_image": LONG_IMAGE}), ("07", {"start_amount": 1}))
PADDED = "".join(GSD).encode()


class Case(NamedTuple):
    rule: str
    words: str
    record: int | None
    broken: list[str] | bytes
    near_miss: list[str] | bytes
    outcome: str = "refuse"


def changed(records, number, position, text):
    return [*records[: number - 1], spoil(records[number - 1], position, text), *records[number:]]


def edit(rule, words, records, number, position, bad, good, outcome="refuse"):
    files = (changed(records, number, position, text) for text in (bad, good))
    return Case(rule, words, number, *files, outcome)


def loanet(format_name, prefix, count_rule):
    records = header, *details, trailer = physical_records(format_name, {}, {"xref": "L2"})
    return [
        edit(f"{prefix}-001", "length", records, 1, 1001, "X", " "),
        Case(f"{prefix}-003", "no header", None, records[1:], records),
        Case(f"{prefix}-003", "no trailer", None, records[:-1], records),
        Case(f"{prefix}-003", "header", 3, enveloped([header, *records]), ["", *records]),
        Case(f"{prefix}-003", "trailer", 4, [*records, details[0]], [*records, ""]),
        Case(f"{prefix}-003", "trailer", 4, [*records, trailer], [*records, "\x1a"]),
        edit(f"{prefix}-004", "participant", records, 4, 2, "     501", "00000501"),
        edit(f"{prefix}-005", "participant", records, 4, 9, "2", "1", "warn"),
        edit(f"{prefix}-006", "file id", records, 1, 17, "X", header[16]),
        edit(f"{prefix}-007", "version", records, 1, 18, "01.01", "01.00"),
        edit(f"{prefix}-008", "date", records, 1, 29, "02292026", "02292028"),
        edit(f"{prefix}-008", "date", records, 1, 29, "00000000", "01012000"),
        edit(f"{prefix}-009", "zone", records, 1, 37, "5", "4"),
        edit(f"{prefix}-0{count_rule}", "count", records, 4, 10, "        2", "000000002"),
        edit(f"{prefix}-0{count_rule + 1}", "count is 3, but .* 2", records, 4, 18, "3", "2"),
    ]


CASES = [
    Case("FILE-001", "empty", None, b"", enveloped([])),
    Case("FILE-001", "empty", None, b"\xef\xbb\xbf\r\n \r\n\x1a", ["", *NSCC]),
    Case("FILE-002", "format", None, b"name,colour\n", ["name,colour", *NSCC]),
    Case("FILE-002", "FICC", 3, LINES + PADDED, LINES),
    Case("FILE-003", "gzip.*truncated", None, gzip.compress(LINES)[:-1], gzip.compress(LINES)),
    Case("FILE-003", "zip.*broken", None, zipped({"a": LINES})[:-30], zipped({"a": LINES})),
    Case("FILE-015", "2 files", None, zipped({"a": LINES, "b": b""}), zipped({"a": LINES})),
    Case("FILE-003", "0 files", None, zipped({}), zipped({"a": LINES}, zipfile.ZIP_STORED)),
    Case("FILE-003", "deflate", None, zipped({"a": LINES}, zipfile.ZIP_BZIP2), LINES),
    Case(
        "FILE-004",
        "too long.*limit",
        3,
        [*NSCC, "X" * (limits.MAX_RECORD_BYTES + 1)],
        [*NSCC, "X" * limits.MAX_RECORD_BYTES],
    ),
    Case("FILE-005", "cut short", 2, LINES[:-2], LINES[:-1]),
    Case("FILE-005", "cut short", 2, LINES.rstrip(), LINES.rstrip() + b"\n"),
    Case("FILE-005", "cut short", 2, "".join(NSCC).encode()[:-1], "".join(NSCC).encode()),
    Case("FILE-005", "cut short", 1, LINES[:150], LINES[:200]),
    Case("FILE-005", "cut short", 2, DESCRIBED[:-1], DESCRIBED),
    Case("FILE-005", "cut in a character", None, UTF16[:-1], UTF16 + b"\x1a"),
    Case("FILE-006", "UTF-16", None, spoil(UTF16, 9, b"\x00\xdc"), UTF16),
    Case("FILE-006", "descriptor", 2, spoil(DESCRIBED, 207, b"\x01"), DESCRIBED),
    Case("FILE-007", "no trailer", None, enveloped(NSCC)[:-1], enveloped(NSCC)),
    Case("FILE-007", "no header", 3, enveloped(NSCC)[1:], NSCC),
    Case("FILE-007", "follow", 4, [*enveloped(NSCC), NSCC[0]], [*enveloped(NSCC), ""]),
    Case("FILE-006", "BDW", None, spoil(BLOCKED, 211, b"\x01"), BLOCKED),
    Case("FILE-005", "block 2", None, BLOCKED[:-1], BLOCKED + b"\x1a"),
    Case("FILE-007", "inside", 3, NSCC + enveloped(NSCC), enveloped(NSCC * 2)),
    Case("FILE-007", "same line", 1, [ROUTED[0] + NSCC[0], *NSCC], ROUTED),
    Case("FILE-007", "inside", 3, NSCC + ROUTED, ROUTED),
    Case("FILE-008", "AutoRoute.*is 3, but 1", 1, autorouted(NSCC[:1], count="3".zfill(9)), ROUTED),
    edit("FILE-008", "AutoRoute.*is 4, but 2", ROUTED, 1, 73, "4", "3"),
    edit("FILE-008", "AutoRoute.*not a number", ROUTED, 1, 65, " " * 9, "        2"),
    edit("FILE-008", "count is 3", enveloped(NSCC, count=""), 4, 35, "000000003", "000000002"),
    edit("FILE-008", "count is 3", enveloped(NSCC, count="0" * 7), 4, 35, "000000003", "000000002"),
    edit("FILE-009", "AutoRoute.*date", ROUTED, 1, 7, "20261301", "20261201", "warn"),
    Case("FILE-015", "joined", None, enveloped(NSCC) * 2, enveloped(NSCC * 2)),
    Case("FILE-016", "PDF", None, b"%PDF-1.7\n" + LINES, b"%PDF\n" + LINES),
    Case("FILE-017", "OpenPGP", None, b"-----BEGIN PGP MESSAGE-----\n" + LINES, b"-\n" + LINES),
    edit("FILE-018", "possible duplicate", ROUTED, 1, 46, "1", " ", "warn"),
    Case("FILE-008", "count is 3", 4, enveloped(NSCC, count="0000003"), enveloped(NSCC, count="")),
    edit("FILE-009", "date", enveloped(NSCC), 1, 27, "13012026", "12012026", "warn"),
    Case("MRO-001", "cut short", 4, PADDED[:7000], PADDED),
    Case("MRO-001", "cut short", 7, PADDED[:-1], PADDED + b"\n"),
    Case("MRO-001", "neither", 5, [*GSD[:4], GSD[4][:-1], *GSD[5:]], GSD),
    Case("MRO-001", "neither", 5, [*GSD[:4], GSD[4] + "X", *GSD[5:]], GSD),
    Case("MRO-002", "no header", 1, GSD[1:], GSD),
    Case("MRO-002", "no trailer", None, GSD[:-1], GSD),
    Case("MRO-002", "header", 9, enveloped(GSD * 2), GSD),
    Case("MRO-002", "trailer", 5, [*GSD[:4], GSD[-1], *GSD[4:6]], GSD),
    edit("MRO-003", "A or E", GSD, 1, 1, "X", "A"),
    edit("MRO-003", "converted", GSD, 1, 1, "E", "A", "warn"),
    edit("MRO-004", "block size", GSD, 1, 2, " 2048", "02048"),
    edit("MRO-005", "block size", GSD, 1, 2, "02049", "02048", "warn"),
    edit("MRO-005", "block size", GSD, 1, 2, "02047", "02048", "warn"),
    edit("MRO-006", "source", GSD, 1, 7, "ION ", "IONS"),
    edit("MRO-007", "participant", GSD, 1, 19, "    ", "  1 "),
    edit("MRO-008", "date and time", GSD, 1, 31, "31-NOV", "30-NOV"),
    edit("MRO-009", "digits", GSD, 5, 1, "X", "0"),
    edit("MRO-009", "digits", GSD, 5, 10, "X", "0"),
    edit("MRO-010", "sequence number 0", GSD, 2, 1, "00000", "00001"),
    Case("MRO-010", "gap", 5, [*GSD[:4], *GSD[5:]], GSD),
    edit("MRO-011", "length", GSD, 5, 6, "02049", "02048"),
    edit("MRO-012", "at least 16", GSD, 4, 6, "00015", "00016", "warn"),
    edit("MRO-012", "at least 240", GSD, 6, 6, "00239", "00240", "warn"),
    edit("MRO-013", "segment", GSD, 5, 16, "4", "3"),
    edit("MRO-014", "segment.*no last", GSD, 3, 16, "3", "0"),
    edit("MRO-014", "segment.*first", GSD, 5, 16, "2", "3"),
    Case("MRO-014", "truncated", 3, GSD[:3], GSD),
    edit("MRO-037", "should be blank", GSD, 1, 2048, "X", " ", "warn"),
    edit("MRO-037", "should be blank", GSD, 7, 15, "XX", "X", "warn"),
    edit("MRO-038", "count", GSD, 7, 6, "    5", "00005"),
    edit("MRO-039", "count is 4, but .* 5", GSD, 7, 10, "4", "5"),
    edit("MRO-039", "count", GSD, 7, 10, "8", "5"),
    edit("MRO-039", "plus 2", GSD, 7, 10, "7", "5", "warn"),
    *loanet("loanet-input", "LNIN", 45),
    *loanet("loanet-output", "LNOUT", 44),
]


def findings(content):
    try:
        return read_bytes(content).findings
    except RefusedFileError as error:
        return [error.finding]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.rule} {case.words}")
def test_rule(case):
    (finding,) = findings(case.broken)
    assert (finding.rule, finding.outcome, finding.record) == (case.rule, case.outcome, case.record)
    assert re.search(case.words, finding.message)
    assert findings(case.near_miss) == []


def test_every_rule_has_a_case():
    # The default ids are for formats yet to be added: see test_new_format.py.
    # Those of tables have their cases in test_tables.py, and FILE-SENT in test_sent_before.py.
    elsewhere = {rule for rule in FILE_RULES if rule.startswith("TABLE-")} | {"FILE-SENT"}
    assert {case.rule for case in CASES} | elsewhere | set(vars(RuleIds()).values()) == set(
        FILE_RULES
    )


def test_the_format_files_name_only_listed_rules():
    for edition in (edition for each in formats().values() for edition in each.editions):
        layouts = filter(None, (edition.header, edition.trailer))
        named = {required.rule for layout in layouts for required in layout.requirements}
        assert named | set(vars(edition.rules).values()) <= set(FILE_RULES)
