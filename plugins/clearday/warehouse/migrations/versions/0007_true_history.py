"""What makes an item's history true, and lets a person overrule a record."""

from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.execute(_ITEMS)
    op.execute(_APPROVALS)
    op.execute(_CONSEQUENCES)
    op.execute(_ADJUSTMENTS)
    op.execute(_RECIPES)
    op.execute(_ALERTS)
    op.execute(_MADE_BY_BUILDS)


_ADJUSTMENTS = """
    alter table ledger.audit_log add record_number integer;
    alter table ledger.loads add records_voided integer not null default 0;
    create index on ledger.loads (content_sha256);

    -- Each adjustment that a load has looked for. All else is null if it lacks that record.
    create table ledger.adjusted_records (
        load_id integer,
        entry_id bigint,
        record_number integer,
        sent_type text,
        sent jsonb,  -- its staged row, before and after
        adjusted_type text,
        adjusted jsonb,
        primary key (load_id, entry_id),
        unique (load_id, record_number)
    );
"""

_APPROVALS = """
    alter table ledger.items add approved_by text, add approval_mark text;
    alter table ledger.item_events add approved_by text, add approval_mark text;
    alter table ledger.audit_log
        add details jsonb, add approved_by text, add approval_mark text,
        add request_id bigint;  -- the entry that asked for this act, or that this one answers
    create index on ledger.audit_log (request_id) where request_id is not null;
    create index on ledger.audit_log (action);

    -- A snooze ends with no event. The marts and people's acts both ask this.
    create function ledger.state_on(day date, state text, snoozed_until date) returns text
    language sql immutable parallel safe
    as $$ select case when state = 'snoozed' and snoozed_until <= day then 'open' else state end $$;
"""

_CONSEQUENCES = """
    alter table ledger.findings add is_consequence boolean not null default false;
    update ledger.findings set is_consequence = true
    where outcome = 'reject' and fields = '{}' and found ~ '^a fault in record [0-9]+$';
"""

# A build drops those that are no longer models. Release 0.1.0 kept no list, but had such names.
_MADE_BY_BUILDS = """
    insert into ledger.state
    select 'relations that builds have made', coalesce(json_agg(name)::text, '[]')
    from (
        select relnamespace::regnamespace || '.' || relname from pg_class
        where relkind in ('r', 'v') and relnamespace = to_regnamespace('intermediate')
            and relname ~ '^(int|stg)_|^[a-z_]+__[a-z]|^(firm_action|resolved)_items$'
        union
        select models.value ->> 'relation'
        from json_each((
            select value::json -> 'models' from ledger.state where name = 'marts' and value ^@ '{'
        )) as models
    ) as made (name);
    update ledger.state set value = '' where name = 'marts';
"""

_ITEMS = """
    alter table ledger.builds add reasons jsonb;  -- the files or the acts that it brought

    -- The default of desk.items_from: one row, from the first build on.
    create table ledger.list_start (items_from date not null);
"""

_RECIPES = "alter table ledger.loads add read_with text"

# A service now words its own kinds of alert, and names their items.
_ALERTS = """
    alter table ledger.alerts add plural text, add action_item_ids text[] not null default '{}';
    update ledger.alerts set plural = 'GCF reconciliation breaks' where kind = 'gcf_break';
    update ledger.alerts set plural = 'cost-basis deadlines' where kind = 'cost_basis_deadline';
    update ledger.alerts set action_item_ids = array[cause]
    where kind in ('action_item', 'cost_basis_deadline');
"""
