"""Tells a file's format, and the editions that it may be of, from its start."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from clearday.core.findings import RefusedFileError
from clearday.layouts import Edition, Format, pick_edition
from clearday.reading.content import Content
from clearday.reading.framing import Framing
from clearday.reading.framings import framing_of
from clearday.reading.model import ReadOptions
from clearday.reading.mro import physical
from clearday.reading.rules import refusal
from clearday.reading.table import headings

_MRO_DETAIL = re.compile(r"\d{5}0[0-2]\d{3}.{5}[0-3]")
_MRO_PART = re.compile(
    rf"{physical.TRAILER_ID}\d{{5}}"  # a trailer,
    r"|^\s*[AE]\d{5}(?:IONS|GCF )"  # the start of a header,
    rf"|\b(?<= {{100}}){_MRO_DETAIL.pattern}"  # a detail after another's padding,
    r"|^\s*.{0,5}0[0-2]\d{8}[13]"  # or a first detail, whatever became of its number
)
_PIN_TOLERANCE = 0.5
"""A pinned edition stands against a few faulty records, but not against most."""


class Recognition(NamedTuple):
    format: Format
    editions: tuple[Edition, ...]
    """Those that the content allows. They have the same bytes."""
    is_certain: bool = True


def recognise(content: Content, options: ReadOptions) -> Recognition:
    if content.is_empty:
        raise refusal("FILE-001", "The file is empty: it has no records, and so no format.")
    candidates = _stated(content, options) if options.format else _claimed(content, options)
    trials = [framing_of(content, edition, options) for edition in _one_of_each_bytes(candidates)]
    trials = _best_fitting(_most_voted(trials), options.edition)
    names = sorted({trial.edition.format_name for trial in trials})
    if len(names) > 1 and trials[0].edition.is_extension:
        message = f"The file fits {' and '.join(names)} alike. Say which, with --format or a feed."
        raise refusal("FILE-002", message)
    hinted = (trial for trial in trials if len(names) > 1 and trial.is_hinted())
    file_format = options.catalogue.get(next(hinted, trials[0]).edition.format_name)
    return Recognition(file_format, _editions(file_format, trials, options), len(names) == 1)


def _stated(content: Content, options: ReadOptions) -> Sequence[Edition]:
    stated = options.catalogue.get(options.format or "")
    if claimants := _claimants(content, stated.editions, options):
        return claimants
    if stated.latest.traits.has_cells:
        raise headings.lacking(content, stated.editions, options)
    if content.is_workbook:
        raise refusal("FILE-002", f"The file is a workbook, not of the format {stated.name}.")
    # Read by another format's layout, a reject's password would pass for ordinary text. A firm's
    # own records may well start with digits as MRO's do, so there only FICC's header tells.
    looks_like_mro = physical.HEADER.match if stated.is_extension else _MRO_PART.search
    if not stated.latest.header and looks_like_mro(content.sample):
        raise refusal("FILE-002", f"The file is FICC's output, not of the format {stated.name}.")
    return stated.editions


def _claimed(content: Content, options: ReadOptions) -> Sequence[Edition]:
    """Clearday's own formats are asked first, so that no extension can take their files."""
    editions = [edition for each in options.catalogue.formats.values() for edition in each.editions]
    for is_extension in (False, True):
        tier = [edition for edition in editions if edition.is_extension == is_extension]
        if claimants := _claimants(content, tier, options):
            return claimants
    likely = options.catalogue.formats.get(options.likely_format or "")
    if likely and not likely.latest.has_sign:
        return _stated(content, replace(options, format=likely.name))
    tables = [each for each in editions if headings.could_be(content, each, options)]
    raise headings.lacking(content, tables, options) if tables else _unknown(content, options)


def _claimants(
    content: Content, editions: Sequence[Edition], options: ReadOptions
) -> Sequence[Edition]:
    """Those that have the first sign that any has."""

    def has_headings(edition: Edition) -> bool:
        return headings.has_all(content, edition, options)

    for sign in (content.header_match, content.count_signed_by, content.has_envelope_of):
        if claimants := _of_the_best_formats(editions, sign):
            return claimants
    return _of_the_best_formats(editions, has_headings)


def _of_the_best_formats(
    editions: Sequence[Edition], score: Callable[[Edition], int]
) -> list[Edition]:
    """Every edition that scores, of the formats that score highest."""
    scores = {edition: points for edition in editions if (points := score(edition))}
    best = {each.format_name for each, points in scores.items() if points == max(scores.values())}
    return [edition for edition in scores if edition.format_name in best]


def _one_of_each_bytes(editions: Sequence[Edition]) -> list[Edition]:
    return list({(each.format_name, each.bytes_of): each for each in editions}.values())


def _most_voted(trials: list[Framing]) -> list[Framing]:
    if len({trial.edition.format_name for trial in trials}) == 1:
        return trials
    votes = {trial.edition: trial.votes() for trial in trials}
    best = {each.format_name for each in _of_the_best_formats(list(votes), votes.__getitem__)}
    return [trial for trial in trials if trial.edition.format_name in best] or trials


def _best_fitting(trials: list[Framing], pin: str | None) -> list[Framing]:
    """A fault that they all find is reported when the file is read, under its format."""
    if len(trials) == 1:
        return trials
    rivals = [trial.edition for trial in trials]
    misfits = {trial: trial.misfit(rivals) for trial in trials}
    least = min(misfits.values())
    best = {trial.edition.format_name for trial in trials if misfits[trial] == least}

    def is_pinned(trial: Framing) -> bool:
        pinned = trial.options.catalogue.get(trial.edition.format_name).edition(pin)
        is_named = pinned is not None and pinned.bytes_of == trial.edition.bytes_of
        return is_named and trial.edition.format_name in best

    return [
        trial
        for trial, misfit in misfits.items()
        if misfit <= least + _PIN_TOLERANCE * is_pinned(trial)
    ]


def _editions(
    file_format: Format, trials: list[Framing], options: ReadOptions
) -> tuple[Edition, ...]:
    """Where different bytes fit alike, the choice cannot wait until the file has been read."""
    own = [trial for trial in trials if trial.edition.format_name == file_format.name]
    fitting = {trial.edition.bytes_of for trial in own}
    allowed = [edition for edition in file_format.editions if edition.bytes_of in fitting]
    if (pinned := file_format.edition(options.edition)) and pinned not in allowed:
        raise refusal(
            "FILE-002",
            f"The file's content is of {file_format.name}'s edition {allowed[-1].name}, "
            f"but edition {pinned.name} is pinned.",
        )
    days: list[date | None] = [trial.controls.header_date for trial in own]
    day = next(filter(None, days), options.business_date)
    chosen = pick_edition(file_format, allowed, day, options.edition)
    return tuple(edition for edition in allowed if edition.bytes_of == chosen.bytes_of)


def _unknown(content: Content, options: ReadOptions) -> RefusedFileError:
    catalogue, start = options.catalogue, content.opening[1]
    if physical.HEADER.match(start):
        message = "Unknown format: the MRO header's source (bytes 7-10) is neither IONS nor GCF."
        return refusal("MRO-006", message, 1)
    hints = [f" Left out for a mistake: {problem}" for problem in catalogue.problems[:3]]
    unsigned = [name for name, each in catalogue.formats.items() if not each.latest.has_sign]
    if unsigned:
        hints.append(f" Only --format or a feed can say that a file is {' or '.join(unsigned)}.")
    if _MRO_DETAIL.match(start) and not hints:
        message = "The file has MRO records but no header to tell its format: its start is missing."
        return refusal("MRO-002", message, 1)
    subject = "the workbook" if content.is_workbook else "the content"
    known = ", ".join(name for name in catalogue.formats if name not in unsigned)
    message = f"Unknown format: {subject} is not recognised as any of {known}."
    return refusal("FILE-002", "".join([message, *hints]))
