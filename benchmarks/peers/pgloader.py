"""pgloader's fixed-width source. For a format with one record type."""

import subprocess
from pathlib import Path
from tempfile import NamedTemporaryFile

from clearday.layouts import Field, Format
from clearday.warehouse import Connection


def load(connection: Connection, format_: Format, path: Path) -> None:
    [layout] = format_.details.values()
    fields = [field for field in layout.main if field.column_type]
    table, info = f"staging.{layout.table_name}", connection.info
    sources = ", ".join(
        f"{field.name} from {field.start - 1} for {field.width} "
        "[null if blanks, trim both whitespace]"
        for field in fields
    )
    connection.execute(
        f"create sequence if not exists public.line; "
        f"alter table {table} alter load_id set default 1, "
        f"alter record_number set default nextval('public.line')"
    )
    commands = (
        f"load fixed from '{path}' (raw from 0 for {format_.latest.record_length}, {sources}) "
        f"into postgresql://{info.user}@unix:{info.host}:{info.port}/{info.dbname} "
        f"target table {table} target columns (raw, {', '.join(map(_target, fields))});"
    )
    with NamedTemporaryFile("w", suffix=".load") as script:
        print(commands, file=script, flush=True)
        command = ["pgloader", "--dynamic-space-size", "4096", script.name]
        subprocess.run(command, check=True, capture_output=True)


def _target(field: Field) -> str:
    name = field.name
    if field.kind == "implied":
        return f'{name} numeric using (when {name} (format nil "~ae-{field.scale}" {name}))'
    if field.kind == "date_ymd":
        return f'{name} date using (unless (equal {name} "00000000") {name})'
    return name
