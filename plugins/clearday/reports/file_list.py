"""Files with their fates, their findings, and what people have done."""

from dataclasses import dataclass
from datetime import date

from clearday.core.people import CLEARDAY
from clearday.reports.fetching import Row, containing, fetch, in_capitals
from clearday.warehouse import Connection

TROUBLE = "trouble"
"""In place of a status: refused, failed, or loaded with records left out."""


@dataclass(frozen=True, kw_only=True)
class FileSelection:
    words: str | None = None
    status: str | None = None
    format: str | None = None
    business_date: date | None = None
    container_id: int | None = None


def files_in(
    connection: Connection, selection: FileSelection, limit: int, offset: int = 0
) -> list[Row]:
    """The latest first, each with the `total` of all that are selected."""
    values = vars(selection) | {"words": containing(selection.words), "trouble": TROUBLE}
    return fetch(connection, _FILES, values | {"limit": limit, "offset": offset})


def waiting_files(connection: Connection, limit: int) -> list[Row]:
    """Those with a change that no build has published yet."""
    return fetch(connection, _WAITING, [limit])


def file_facts(connection: Connection, file_id: int) -> Row:
    """Little is known of a file until a build has published it."""
    [receipt] = fetch(connection, _RECEIPT, {"id": file_id})
    published = fetch(connection, "select * from marts.fct_files where file_id = %s", [file_id])
    mended = fetch(
        connection, "select file_id from marts.fct_mended_files where file_id = %s", [file_id]
    )
    return receipt | next(iter(published), {}) | {"are_rejects_mended": bool(mended)}


def faults_of(connection: Connection, file_id: int) -> list[Row]:
    return fetch(connection, _FAULTS, [file_id])


def findings_in(
    connection: Connection, file_id: int, rule: str | None, limit: int, offset: int
) -> list[Row]:
    return fetch(connection, _FINDINGS, [file_id, rule, limit, offset])


def audit_entries(
    connection: Connection,
    limit: int,
    offset: int = 0,
    *,
    file_id: int | None = None,
    words: str | None = None,
) -> list[Row]:
    values = {"file_id": file_id, "words": containing(words), "limit": limit, "offset": offset}
    return fetch(connection, _AUDIT, values)


def work_on_items(
    connection: Connection, limit: int, offset: int = 0, *, words: str | None = None
) -> list[Row]:
    """People's acts, with the columns of an audit entry."""
    values = {"data": CLEARDAY, "words": containing(words), "limit": limit, "offset": offset}
    return fetch(connection, _WORK, values)


_FILES = f"""
    select files.*, total
    from (
        select file_id, business_date, count(*) over () as total from marts.fct_files
        where upper(file_name) like all({in_capitals("words")})
            and case %(status)s::text
                when %(trouble)s then status in ('refused', 'failed') and not is_mended
                    or status = 'loaded' and records_rejected + records_dropped > 0
                else status = coalesce(%(status)s, status)
            end
            and (%(format)s::text is null or format = %(format)s)
            and (%(business_date)s::date is null or business_date = %(business_date)s)
            and (%(container_id)s::bigint is null or container_id = %(container_id)s)
        order by business_date desc, file_id desc
        limit %(limit)s offset %(offset)s
    ) as page
    inner join marts.fct_files as files using (file_id)
    order by page.business_date desc, file_id desc
"""

_WAITING = """
    select file_id, file_name, received_at, count(*) over () as total
    from ledger.waiting_files inner join ledger.receipts using (file_id)
    order by file_id desc
    limit %s
"""

_RECEIPT = """
    select file_id, file_name, received_at, source, size_bytes, sha256, is_withdrawn,
        duplicate_of as original_id, superseded_by as successor_id,
        exists (select from ledger.waiting_files where file_id = %(id)s) as is_waiting
    from ledger.files
    where file_id = %(id)s
"""

_FAULTS = """
    select rule, outcome, min(message) as message, count(*) from marts.fct_findings
    where file_id = %s
    group by rule, outcome
    order by array_position(array['refuse', 'reject', 'drop', 'warn'], outcome), count desc, rule
"""

_FINDINGS = """
    select * from marts.fct_findings
    where file_id = %s and rule = coalesce(%s, rule)
    order by record_number nulls first, rule
    limit %s offset %s
"""

_AUDIT = f"""
    select *, count(*) over () as total from marts.fct_audit_log
    where (%(file_id)s::bigint is null or file_id = %(file_id)s)
        and upper(concat_ws(' ', acted_by, replace(action, '_', ' '), subject, reason))
            like all({in_capitals("words")})
    order by entry_id desc
    limit %(limit)s offset %(offset)s
"""

_WORK = f"""
    select acted_at, acted_by, event as action, subject, note as reason, null as file_id,
        action_item_id, approved_by, approval_mark, null as requested_act,
        count(*) over () as total
    from marts.fct_item_events,
        concat_ws(' ', service, replace(kind, '_', ' '), reference) as subject
    -- A service's account may have the name that the data's events have.
    where (
            acted_by <> %(data)s
            or event not in ('opened', 'changed', 'resolved', 'reopened', 'aged_out')
        )
        and upper(concat_ws(' ', acted_by, replace(event, '_', ' '), subject, note))
            like all({in_capitals("words")})
    order by event_id desc
    limit %(limit)s offset %(offset)s
"""
