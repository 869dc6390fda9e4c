"""A whole file as one Polars frame, for notebooks."""

import warnings
from os import PathLike
from pathlib import Path
from typing import Literal

import polars as pl

from clearday.reading.model import ReadOptions
from clearday.reading.reader import open_file
from clearday.reading.rows import Losses, Table


def read_frame(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    code_page: Literal["cp037", "cp500", "cp1047"] = "cp037",
) -> pl.DataFrame:
    """What `clearday read --to parquet` gives: one row for each detail record, in file order.

    Raises `RefusedFileError` if the file is unknown or incomplete, and warns of values that
    cannot be decoded.
    """
    losses = Losses()
    with open_file(Path(path), ReadOptions(format=format, code_page=code_page)) as reader:
        table = Table(reader)
        frames = [table.schema.to_frame()]
        for batch in reader.batches():
            losses.note(batch, reader.format)
            frames.append(table.frame(batch))
    if messages := [*losses.messages(), *(finding.message for finding in reader.findings)]:
        warnings.warn("\n".join([f"{path}:", *messages]), stacklevel=2)
    return pl.concat(frames)
