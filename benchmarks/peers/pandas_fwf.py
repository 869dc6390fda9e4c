"""`read_fwf` in chunks, then COPY. For a format with one record type."""

from pathlib import Path

import pandas as pd

from clearday.layouts import Format
from clearday.warehouse import Connection


def load(connection: Connection, format_: Format, path: Path) -> None:
    [layout] = format_.details.values()
    fields = [field for field in layout.main if field.column_type]
    chunks = pd.read_fwf(
        path,
        colspecs=[(0, format_.latest.record_length), *((f.start - 1, f.end) for f in fields)],
        names=["raw", *(field.name for field in fields)],
        dtype=str,
        keep_default_na=False,
        na_values=[""],
        chunksize=100_000,
    )
    with connection.transaction():
        for chunk in chunks:
            for field in fields:
                text = chunk[field.name]
                if field.kind == "implied":  # as text, since floats would lose cents
                    chunk[field.name] = text.str[: -field.scale] + "." + text.str[-field.scale :]
                elif field.kind == "date_ymd":
                    chunk[field.name] = text.mask(text == "00000000")
            rows = chunk.assign(load_id=1, record_number=chunk.index + 1)
            columns = ", ".join(rows.columns)
            statement = f"copy staging.{layout.table_name} ({columns}) from stdin (format csv)"
            with connection.cursor().copy(statement) as copy:
                copy.write(rows.to_csv(header=False, index=False))
