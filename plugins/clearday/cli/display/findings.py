"""Shows findings as a compiler would: message, place, and the record with its bytes marked."""

import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from clearday.cli.terminal import console
from clearday.core.text import counted, visible
from clearday.preflight.check import Checked, FileReport
from clearday.quality.stored import MarkedText, StoredFinding, groups_of

EXAMPLES = 3
_CONTEXT = 20
"""Bytes shown on either side of a marked field."""
_WIDEST = 72
"""Bytes shown on one line."""
_COLOURS = {"refuse": "red", "reject": "red", "drop": "yellow", "warn": "yellow"}


def print_checked(checked: Checked, where: Callable[[int], str] | None = None) -> None:
    """`where` words a record's place, for a file that was made from something else."""
    out = console()
    for file_id, file in checked.files.items():
        for total, examples in groups_of(checked.connection, checked.area, file_id, EXAMPLES):
            _print(out, [_heading(examples[0], total)])
            for finding in examples:
                texts = checked.texts(file_id, finding)
                _print(out, _example(finding, _place(file, finding.record, where), texts))
            if total > len(examples):
                _print(out, [Text(f"  ... and {total - len(examples):,} more", "dim")])
            out.print()
    _print(out, _not_checked(checked.files.values()))
    _print(out, map(_summary, checked.files.values()))


def print_finding(finding: StoredFinding, place: str, texts: Sequence[MarkedText]) -> None:
    _print(console(), [_heading(finding, 1), *_example(finding, place, texts)])


def _print(out: Console, lines: Iterable[Text]) -> None:
    for line in lines:
        out.print(line, soft_wrap=True)  # wrapping by words would part a record from its marks


def _place(file: FileReport, record: int | None, where: Callable[[int], str] | None) -> str:
    if record is None:
        return file.name
    return where(record) if where else f"{file.name}, record {record}"


def _colour(finding: StoredFinding) -> str:
    return f"bold {_COLOURS.get(finding.outcome, 'cyan')}"


def _heading(finding: StoredFinding, total: int) -> Text:
    times = f" ({total:,} times)" if total > 1 else ""
    reason = (
        f"\n  overridden: {visible(finding.override_reason)}" if finding.override_reason else ""
    )
    return Text.assemble(
        (f"{finding.outcome} {finding.rule}{times}: ", _colour(finding)),
        (visible(finding.message), "bold"),
        reason,
    )


def _example(finding: StoredFinding, place: str, texts: Sequence[MarkedText]) -> Iterator[Text]:
    fields = ", ".join(
        f"{name} (byte {first})" if first == last else f"{name} (bytes {first}-{last})"
        for name, (first, last) in zip(finding.fields, finding.positions, strict=False)
    )
    fields = fields or ", ".join(finding.fields)  # a table's cells have no bytes
    found = finding.found and f"found {finding.found}"
    yield Text("  --> " + visible(": ".join(filter(None, [place, fields, found]))))
    for text in texts:
        for positions in _neighbours(text.positions):
            yield from _window(text, positions, _colour(finding))


def _neighbours(positions: Iterable[tuple[int, int]]) -> list[list[tuple[int, int]]]:
    """Fields that are near enough to share a line."""
    lines: list[list[tuple[int, int]]] = []
    for first, last in sorted(positions):
        if lines and last - lines[-1][0][0] < _WIDEST - _CONTEXT:
            lines[-1].append((first, last))
        else:
            lines.append([(first, last)])
    return lines


def _window(marked: MarkedText, positions: list[tuple[int, int]], colour: str) -> list[Text]:
    first, last = positions[0][0], positions[-1][1]
    if last - first >= _WIDEST - _CONTEXT and (field := marked.text[first - 1 : last]).strip():
        first += len(field) - len(field.lstrip(" "))  # in a long filler, go to what it holds
    start = max(1, first - _CONTEXT)
    end = min(start + _WIDEST - 1, last + _CONTEXT, max(last, len(marked.text)))
    shown = marks = ""
    for byte, character in enumerate(marked.text.ljust(end)[start - 1 : end], start):
        glyph = visible(character)
        is_marked = any(low <= byte <= high for low, high in positions)
        shown += glyph
        marks += ("^" if is_marked else " ") * cell_len(glyph)
    label = f"{'overflow ' if marked.is_overflow else ''}{start}-{end}".rjust(12)
    return [
        Text.assemble((f"{label} |", "dim"), shown, ("|", "dim")),
        Text.assemble(" " * (len(label) + 2), (marks.rstrip(), colour)),
    ]


def _not_checked(files: Iterable[FileReport]) -> Iterator[Text]:
    rules = defaultdict(set)
    for file in files:
        for rule, reason in file.not_checked:
            rules[reason].add(rule)
    for reason, ids in sorted(rules.items()):
        line = visible(f"Not checked ({reason}): {', '.join(sorted(ids))}")
        yield Text(textwrap.fill(line, 100, subsequent_indent="  ", break_on_hyphens=False), "dim")


def _summary(file: FileReport) -> Text:
    if file.status == "refused":
        return Text.assemble(("FAIL ", "bold red"), visible(f"{file.name}: refused whole"))
    counts = [counted(file.records, "record"), f"{file.rejected:,} rejected"]
    if file.dropped:
        counts.append(f"{file.dropped:,} dropped")
    verdict = ("PASS ", "bold green") if file.passed else ("FAIL ", "bold red")
    facts = f"{file.name}: {file.format} of {file.business_date}, {', '.join(counts)}"
    return Text.assemble(verdict, visible(facts))
