"""Each file's result, from `fct_files` and `fct_findings`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection

KEPT_DAYS = 30
FIRST_RECORDS = 10


@dataclass(frozen=True)
class Group:
    total: int
    files: list[Row]
    """The latest of them, each with its `edits`."""


def recent_files(connection: Connection) -> list[int]:
    """Those that were read lately, for the first time or again."""
    return [row["file_id"] for row in fetch(connection, _RECENT, [KEPT_DAYS])]


def results(connection: Connection, file_ids: Sequence[int], most: int | None) -> dict[str, Group]:
    """By `failed`, `warned`, `passed` or `uncounted`. Only the files that are shown cost much."""
    by_group = defaultdict(list)
    for file in fetch(connection, _FILES, {"ids": list(file_ids)}):
        by_group[file["result"] if file["is_counted"] else "uncounted"].append(file)
    groups = {name: Group(len(files), files[:most]) for name, files in by_group.items()}
    shown = {file["file_id"]: file for group in groups.values() for file in group.files}
    for file in shown.values():
        file["edits"] = []
    for edit in fetch(connection, _EDITS, {"ids": list(shown), "first": FIRST_RECORDS}):
        shown[edit["file_id"]]["edits"].append(edit)
    return groups


_RECENT = """
    select distinct file_id from ledger.loads inner join ledger.transitions using (load_id)
    where transitions.state <> 'retired' and entered_at >= current_date - %s
"""

_FILES = """
    select *,
        case
            when status in ('refused', 'failed') or records_rejected + records_dropped > 0
                then 'failed'
            when file_id in (
                select file_id from marts.fct_findings
                where file_id = any(%(ids)s) and outcome = 'warn'
            ) then 'warned'
            when status in ('loaded', 'superseded') then 'passed'
        end as result,
        status in ('loaded', 'refused', 'failed') and not is_mended as is_counted
    from marts.fct_files
    where file_id = any(%(ids)s)
    order by business_date desc, file_id desc
"""

# What was found is never read, but for the place that an edit reported once per file gives there.
_EDITS = r"""
    select file_id, rule, outcome, count(*) as findings,
        (array_agg(distinct message collate "C"))[:3] as messages,
        (array_remove(array_agg(distinct array_to_string(fields, ', ') collate "C"), ''))[:3]
            as fields,
        (array_remove(array_agg(distinct record_number), null))[:%(first)s] as first_records,
        count(distinct record_number) as records,
        array_agg(substring(found from '^in record (\d+(?: and \d+ more)?)$'))
            filter (where record_number is null) as tallies,
        min(override_reason) as override_reason
    from marts.fct_findings
    where file_id = any(%(ids)s)
    group by file_id, rule, outcome
    order by array_position(array['refuse', 'reject', 'drop', 'warn'], outcome),
        min(record_number) nulls first, rule
"""
