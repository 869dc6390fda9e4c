"""Stand-ins for the marts that all pages share, which serve from an upgrade to its first build."""

from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.execute("update ledger.state set value = '' where name = 'marts'")
    cursor = op.get_bind().connection.cursor()

    def first(query: str) -> object:
        cursor.execute(query)
        return next(iter(cursor.fetchone() or ()), None)

    def has(mart: str) -> bool:
        return bool(first(f"select to_regclass('marts.{mart}')"))

    for view, columns in _NEW_COLUMNS.items():
        if definition := first(f"select pg_get_viewdef(to_regclass('marts.{view}'))"):
            cursor.execute(
                f"create or replace view marts.{view} as "
                f"select *, {columns} from ({str(definition).rstrip(';')}) as earlier"
            )
    for view, parts in _NEW_VIEWS.items():
        found = [query for marts, query in parts.items() if all(map(has, marts.split()))]
        if found and not has(view):
            cursor.execute(f"create view marts.{view} as {' union all '.join(found)}")


_NEW_COLUMNS = {
    "fct_action_items": """
        upper(left(kind, 1)) || replace(substr(kind, 2), '_', ' ') as title, reference as subject
    """,
    "fct_feed_arrivals": """
        (status = 'refused')::int::bigint as files_refused,
        replace(status, '_', ' ') as status_in_words
    """,
    "fct_findings": "rule = 'CBRS-141' as is_consequence",
}

_CHECKS = """
    select '{0}' as service, business_date, participant_id,
        replace(check_name, '_', ' ') as check_title, cusip, reported::numeric, computed::numeric,
        difference::numeric, case when is_break then 'break' else 'agrees' end as result,
        (to_jsonb(checks) ->> 'is_sign_reversed')::boolean is true as is_sign_reversed
    from marts.fct_{0}_reconciliation as checks where computed is not null
"""

# Each part is used if the marts that it reads are there.
_NEW_VIEWS = {
    "dim_today": {
        "fct_files": """
            select coalesce(max(business_date) filter (where status = 'loaded'), max(business_date))
                as business_date
            from ledger.files
        """
    },
    "dim_item_kinds": {
        "fct_action_items": "select distinct kind, title from marts.fct_action_items"
    },
    "fct_ficc_checks": {
        "fct_gcf_reconciliation": _CHECKS.format("GCF"),
        "fct_gsd_reconciliation": _CHECKS.format("GSD"),
    },
    "fct_payments": {
        "fct_net_positions": """
            select service || ' trades' as source, service, participant_id, settlement_date,
                sum(net_amount) as amount, sum(unpriced_count)::bigint as unpriced_count
            from marts.fct_net_positions group by service, participant_id, settlement_date
        """,
        "fct_net_positions fct_funds_settlement dim_dates": """
            select 'GCF funds', 'GCF', participant_id, calendar_date, total_funds_obligation, 0
            from marts.dim_dates
            inner join marts.fct_funds_settlement on business_date = previous_settlement_date
            where is_settlement_day
        """,
        "fct_net_positions fct_gsd_funds": """
            select case cycle when 'intraday' then 'GSD funds PM' else 'GSD funds AM' end, 'GSD',
                participant_id, settles_on, sum(total_funds_obligation), 0
            from marts.fct_gsd_funds group by cycle, participant_id, settles_on
        """,
    },
}
