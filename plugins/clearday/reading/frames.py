"""A whole file as one Polars frame, for notebooks."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Literal

import polars as pl

from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.core.home import Home
from clearday.layouts import Catalogue
from clearday.layouts.model import DateOrder
from clearday.reading.choosing import chosen_members, require_one_format
from clearday.reading.losses import Losses
from clearday.reading.model import PgpKey, ReadOptions
from clearday.reading.reader import open_file
from clearday.reading.rows import Table


def read_frame(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    code_page: Literal["cp037", "cp500", "cp1047"] = "cp037",
    edition: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: DateOrder | None = None,
    sheet: str | None = None,
    member: str | None = None,
    pgp_key: str | bytes | None = None,
    pgp_passphrase: str | None = None,
) -> pl.DataFrame:
    """What `clearday read --to parquet` gives: one row for each detail record, in file order.

    Of a file of several it gives all, or those that match `member`, with their place in the column
    `file`. `pgp_key` is a secret key as gpg exports it.

    Raises `RefusedFileError` if the file is unknown or incomplete, and warns of values that
    cannot be decoded.
    """
    material = pgp_key.encode() if isinstance(pgp_key, str) else pgp_key
    key = PgpKey(material, pgp_passphrase) if material or pgp_passphrase else None
    options = ReadOptions(
        catalogue=Catalogue.of_home(Home.from_environment()),
        format=format,
        code_page=code_page,
        edition=edition,
        columns=columns or {},
        date_order=date_order,
        sheet=sheet,
        pgp_key=lambda: key,
    )
    options.catalogue.check_names(format, edition)
    if member is None:
        with suppress(SeveralFilesError):
            return _frame(Path(path), options, str(path))
    frames = []
    with chosen_members(Path(path), options, member or "*") as members:
        require_one_format(members, lambda _: options, "Pick by name or pattern, with member=.")
        for each in members:
            try:
                frames.append(_frame(each.path, options, f"{path} > {each.place}", each.place))
            except RefusedFileError as error:
                finding = replace(error.finding, message=f"{each.place}: {error}")
                raise RefusedFileError(finding) from None
    return pl.concat(frames)


def _frame(path: Path, options: ReadOptions, title: str, place: str | None = None) -> pl.DataFrame:
    losses = Losses()
    with open_file(path, options) as reader:
        table = Table(reader, place=place)
        frames = [table.schema.to_frame()]
        for batch in reader.batches():
            losses.note(batch, reader.edition)
            frames.append(table.frame(batch))
    if messages := [*losses.messages(), *(finding.message for finding in reader.findings)]:
        warnings.warn("\n".join([f"{title}:", *messages]), stacklevel=3)
    return pl.concat(frames)
