"""For `check`: the edits that compare records with those of other files, checked or loaded.

A run leaves these to the marts, where a finding comes and goes with the other file.
"""

import re
from collections.abc import Mapping

from psycopg import sql

from clearday.layouts import Catalogue, Layout
from clearday.ledger.loads import Load
from clearday.quality.batch import among
from clearday.quality.edits.declarations import Edit, subjects
from clearday.quality.edits.overrides import files_by_override
from clearday.settings import Settings
from clearday.warehouse import Connection
from clearday.warehouse.areas import LIVE, Area

_CALL = re.compile(r"\b(accepted|loaded|setting)\((\w+)\)")


def check_across_files(
    connection: Connection, area: Area, names: Mapping[Load, str], settings: Settings
) -> None:
    """Takes validated loads, with the names of their files."""
    for edit in (edit for subject in subjects() for edit in subject.edits if edit.across_files):
        for format_name in edit.formats:
            if own := {load: name for load, name in names.items() if load.format == format_name}:
                details = Catalogue.built_in().get(format_name).details
                query = _spelled_out(edit, details, area, own, settings)
                feeds = {load.load_id: load.feed for load in own}
                for override, load_ids in files_by_override(edit.id, feeds, settings).items():
                    if not override or override.outcome != "off":
                        found = f"({query}) as found where {among(load_ids)}"
                        reason = override.reason if override else None
                        _record(connection, area, edit, details[edit.records[0]], found, reason)


def _spelled_out(
    edit: Edit,
    details: Mapping[str, Layout],
    area: Area,
    names: Mapping[Load, str],
    settings: Settings,
) -> str:
    checked = ", ".join(
        f"({load.load_id}, '{load.business_date}'::date, {sql.quote(name)}::text)"
        for load, name in names.items()
    )
    # A file that is loaded already must not meet its own records.
    contents = ", ".join(sql.quote(load.content_sha256) for load in names)
    files = {
        "accepted": f"values {checked}",
        "loaded": "select load_id, business_date, file_name from ledger.files "
        f"where status = 'loaded' and content_sha256 not in ({contents})",
    }

    def meaning(call: re.Match[str]) -> str:
        word, argument = call.groups()
        if word == "setting":
            return sql.quote(str(getattr(settings, argument)))
        layout = details[argument]
        table = (LIVE if word == "loaded" else area).table(layout).as_string()
        columns = ", ".join(column.name for column in layout.columns)
        return (
            f"(select load_id, business_date, file_name, {columns} from {table} "
            f"inner join ({files[word]}) as files (load_id, business_date, file_name) "
            "using (load_id) where not is_rejected)"
        )

    return _CALL.sub(meaning, edit.across_files or "")


def _record(
    connection: Connection, area: Area, edit: Edit, layout: Layout, found: str, reason: str | None
) -> None:
    fields = sorted((layout.fields[name] for name in edit.fields), key=lambda field: field.start)
    values = (
        *(layout.name, edit.id, edit.outcome, edit.message, reason),
        [field.name for field in fields],
        [f"{field.start}-{field.end}" for field in fields],
    )
    connection.execute(f"""
        insert into {area.findings.as_string()} (
            load_id, record_number, record_type, rule, outcome, message, override_reason, fields,
            positions
        )
        select load_id, record_number, {", ".join(map(sql.quote, values))} from {found}
    """)
