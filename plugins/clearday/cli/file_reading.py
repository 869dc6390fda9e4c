"""Leads the records of a file, or of the several in it, to the output of `clearday read`."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from clearday.cli.display.file_records import WRITERS, Part
from clearday.cli.output_file import output_stream
from clearday.cli.terminal import note
from clearday.core.errors import CleardayError
from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.reading.losses import Losses
from clearday.reading.model import Chunk, ReadOptions
from clearday.reading.reader import FileReader, open_file

if TYPE_CHECKING:
    from clearday.reading.splitting import Member

OptionsFor = Callable[[str], ReadOptions]
"""By the name of the file or of a member."""

_ONE_TABLE = ("csv", "parquet")
_PICK = "Pick by name or pattern, with --member."


def write_records(
    file: Path, options_for: OptionsFor, member: str | None, form: str, output: Path | None
) -> None:
    options = options_for(file.name)
    try:
        if member is not None or not _write_if_single(file, options, form, output):
            _write_members(file, options_for, member or "*", form, output)
    except SeveralFilesError as error:
        raise CleardayError(f"{file}: {error}") from None
    except RefusedFileError as error:
        raise CleardayError(_refused(str(file), error)) from None


def _write_if_single(file: Path, options: ReadOptions, form: str, output: Path | None) -> bool:
    records = None
    try:
        with open_file(file, options) as reader, output_stream(output) as out:
            records = _Records(reader, str(file))
            WRITERS[form]([Part(reader, records.batches())], out)
    except SeveralFilesError as error:
        # What has reached a pipe cannot be taken back. Parquet's start goes there at once.
        is_piped = output is None or (output.exists() and not output.is_file())
        if is_piped and records and (records.is_started or form == "parquet"):
            advice = "Only the first one's start was written. Read them with --member '*'."
            raise CleardayError(f"{file}: {error} {advice}") from None
        return False
    records.note_faults()
    return True


def _write_members(
    file: Path, options_for: OptionsFor, pattern: str, form: str, output: Path | None
) -> None:
    # It brings the calendar, which a single file does without.
    from clearday.reading.choosing import chosen_members, require_one_format

    with chosen_members(file, options_for(file.name), pattern) as members:
        if form in _ONE_TABLE:
            require_one_format(members, options_for, _PICK)
        refused: list[str] = []
        with output_stream(output) as out:
            WRITERS[form](_parts(file, members, options_for, refused), out)
            if refused:
                unwritten = f", so {output} was not written. {_PICK}" if output else "."
                count = f"{len(refused):,} of {len(members):,}"
                raise CleardayError(f"{file}: {count} members refused{unwritten}")


def _parts(
    file: Path, members: Sequence["Member"], options_for: OptionsFor, refused: list[str]
) -> Iterator[Part]:
    """A refused member is named, and the next is read."""

    def refuse(title: str, error: RefusedFileError) -> None:
        refused.append(title)
        note(_refused(title, error))

    def batches(reader: FileReader, title: str) -> Iterator[list[Chunk]]:
        records = _Records(reader, title)
        try:
            yield from records.batches()
            records.note_faults()
        except RefusedFileError as error:
            refuse(title, error)

    for member in members:
        title = f"{file} > {member.place}"
        try:
            with open_file(member.path, options_for(member.name)) as reader:
                yield Part(reader, batches(reader, title), member.place)
        except RefusedFileError as error:
            refuse(title, error)


def _refused(title: str, error: RefusedFileError) -> str:
    return f"{title} is refused ({error.finding.rule}). {error}"


class _Records:
    def __init__(self, reader: FileReader, title: str) -> None:
        self._reader, self._title, self._losses = reader, title, Losses()
        self.is_started = False

    def batches(self) -> Iterator[list[Chunk]]:
        """One batch behind the reader, so that a small file which is refused prints no record."""
        held = None
        for batch in self._reader.batches():
            self._losses.note(batch, self._reader.edition)
            if held:
                self.is_started = True
                yield held
            held = batch
        if held:
            yield held

    def note_faults(self) -> None:
        reader, title = self._reader, self._title
        for message in self._losses.messages():
            note(f"{title}: {message}")
        for finding in reader.findings:
            note(f"{title}: record {finding.record}: {finding.message} ({finding.rule})")
        if not reader.facts.record_count:
            note(f"{title}: a {reader.format.name} file with no detail records.")
