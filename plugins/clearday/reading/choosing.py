"""Picks members out of a file of several, for `clearday read` and the API."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fnmatch import fnmatchcase
from pathlib import Path
from tempfile import TemporaryDirectory

from clearday.core.errors import UsageError
from clearday.core.findings import RefusedFileError
from clearday.reading.model import ReadOptions
from clearday.reading.reader import open_file
from clearday.reading.rules import several_files
from clearday.reading.splitting import Member, split

_LISTED = 50


@contextmanager
def chosen_members(path: Path, options: ReadOptions, pattern: str) -> Iterator[list[Member]]:
    """Those whose name or place is `pattern`, or else matches it as in a feed."""
    with TemporaryDirectory(prefix="clearday-") as folder:
        members = list(split(path, options, Path(folder), path.name))
        exact = [each for each in members if pattern in (each.name, each.place)]
        chosen = exact or [each for each in members if _matches(each, pattern)]
        if not chosen:
            held = _listed([each.place for each in members])
            raise UsageError(f"No member of {path} matches {pattern!r}. It holds:{held}")
        yield chosen


def require_one_format(
    members: Sequence[Member], options_for: Callable[[str], ReadOptions], advice: str
) -> None:
    """One table has one set of columns."""
    found = [(each.place, _format_of(each, options_for(each.name))) for each in members]
    if len({name for _, name in found} - {None}) > 1:
        held = _listed([f"{place} ({name or 'refused'})" for place, name in found])
        raise several_files(
            f"It holds files of several formats, which one table cannot hold:{held}\n{advice}"
        )


def _matches(member: Member, pattern: str) -> bool:
    return any(fnmatchcase(text.lower(), pattern.lower()) for text in (member.name, member.place))


def _format_of(member: Member, options: ReadOptions) -> str | None:
    with suppress(RefusedFileError), open_file(member.path, options) as reader:
        return reader.format.name
    return None


def _listed(lines: list[str]) -> str:
    more = [f"and {len(lines) - _LISTED:,} more"] if len(lines) > _LISTED else []
    return "".join(f"\n  {line}" for line in [*lines[:_LISTED], *more])
