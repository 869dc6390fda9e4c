"""What the commands that check files have in common."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from pathlib import Path

from clearday.cli.connections import pgp_key_source
from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.home import Home
from clearday.pipeline.paths import files_in
from clearday.preflight.check import Checked, check_files
from clearday.settings import load_settings
from clearday.warehouse import open_warehouse


@contextmanager
def checking(
    files: Sequence[Path], fallback_date: date | None, format: str | None, edition: str | None
) -> Iterator[Checked]:
    home = Home.from_environment()
    settings, paths = load_settings(home), files_in(files)  # a mistake need not wait for a database
    with (
        progress.listening(note),
        check_files(
            open_warehouse(home),
            settings,
            paths,
            fallback_date=fallback_date,
            stated_format=format,
            stated_edition=edition,
            pgp_keys=partial(pgp_key_source, home),
        ) as checked,
    ):
        yield checked
