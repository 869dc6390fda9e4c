"""Stores what reading has found. The edits write their findings in SQL."""

from collections.abc import Collection

from psycopg import sql

from clearday.core.findings import Finding
from clearday.warehouse import Connection
from clearday.warehouse.areas import Area


def add_findings(
    connection: Connection, area: Area, load_id: int, findings: Collection[Finding]
) -> None:
    if not findings:
        return
    statement = sql.SQL(
        "copy {} (load_id, record_number, rule, outcome, fields, positions, found, message) "
        "from stdin"
    )
    with connection.cursor().copy(statement.format(area.findings)) as copy:
        for one in findings:
            where = list(one.fields), [f"{first}-{last}" for first, last in one.positions]
            texts = (text and text.replace("\0", " ") for text in (one.found, one.message))
            copy.write_row((load_id, one.record, one.rule, one.outcome, *where, *texts))


def delete_findings(connection: Connection, load_ids: Collection[int]) -> None:
    if load_ids:
        connection.execute("delete from ledger.findings where load_id = any(%s)", [list(load_ids)])
