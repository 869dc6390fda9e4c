"""The register of items, and the chained logs: of items, of other acts and of the morning view."""

from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.execute(_TABLES)
    op.execute(_CHAINS)
    op.execute(_CARRY_OVER)


_TABLES = """
    -- Each unresolved item as its last event left it. A row is read from its start, so what lists
    -- count and sort by comes first.
    create table ledger.items (
        state text not null,
        kind text not null,
        service text not null,
        assigned_to text,
        default_owner text,  -- by the settings
        snoozed_until date,
        opened_on date,
        age_days integer,  -- only where it is not counted from opened_on
        deadline date,
        amount_at_stake numeric,
        action_item_id text primary key,
        reference text,
        participant_id text,
        contra_id text,
        cusip text,
        file_id integer,
        file_name text,
        record_number integer,
        what_to_do text,
        state_reason text,
        last_note text,
        requested_by text,
        closed_amount numeric
    );

    create index on ledger.items (reference);

    -- An event holds the whole item as it left it.
    create table ledger.item_events (
        entry_id bigint primary key,
        acted_at timestamptz not null,
        acted_by text not null,
        event text not null,
        note text,
        like ledger.items,
        hash bytea not null
    );
    create index on ledger.item_events (action_item_id, entry_id);
    create index on ledger.item_events (acted_at);
    create index on ledger.item_events (upper(reference)) where event in ('opened', 'changed');

    create table ledger.audit_log (
        entry_id bigint primary key,
        acted_at timestamptz not null,
        acted_by text not null,
        action text not null,
        subject text not null,
        reason text,
        file_id integer,
        sha256 text,  -- of the settings file or the extension, as it then was
        hash bytea not null
    );
    create index on ledger.audit_log (file_id);

    create table ledger.mornings (
        entry_id bigint primary key,
        acted_at timestamptz not null,
        latest_date date,  -- the marts' today
        last_event_id bigint not null,
        shown jsonb not null,
        hash bytea not null
    );
    create index on ledger.mornings (acted_at);

    create table ledger.faults (
        part text,
        subject text,
        message text not null,
        primary key (part, subject)
    );

    -- The forms that have been acted on, so that one which is sent twice acts once.
    create table ledger.forms (
        digest text primary key,
        sent_at timestamptz not null default now(),
        outcome text
    );

    alter table ledger.alerts add acknowledged_by text;
    create index on ledger.alerts
        (kind, (acknowledged_by is not null), amount desc nulls last, alert_id)
    where closed_at is null;
"""

# Nulls are left out of an entry, so a log can gain a column and keep its hashes.
_CHAINS = """
    create table ledger.chain_heads (
        log text primary key,
        length bigint not null default 0,
        hash bytea not null default '',
        acted_at timestamptz
    );
    insert into ledger.chain_heads (log) values ('audit_log'), ('item_events'), ('mornings');

    create function ledger.link(previous bytea, entry jsonb) returns bytea language sql stable
    as $$
        select sha256(previous || convert_to(jsonb_strip_nulls(jsonb_set(
            entry - 'hash', '{acted_at}',
            to_jsonb(cast(entry ->> 'acted_at' as timestamptz) at time zone 'UTC')
        ))::text, 'utf8'))
    $$;
    create function ledger.next_link(so_far bytea, head bytea, entry jsonb) returns bytea
    language sql stable as 'select ledger.link(coalesce(so_far, head), entry)';
    create aggregate ledger.chain(bytea, jsonb) (sfunc = ledger.next_link, stype = bytea);

    create function ledger.refuse_change() returns trigger language plpgsql as $$
    begin
        raise exception using message = tg_table_name || ' is append-only';
    end $$;
    create trigger append_only before update or delete or truncate on ledger.item_events
    execute function ledger.refuse_change();
    create trigger append_only before update or delete or truncate on ledger.audit_log
    execute function ledger.refuse_change();
    create trigger append_only before update or delete or truncate on ledger.mornings
    execute function ledger.refuse_change();
"""

_CARRY_OVER = """
    insert into ledger.audit_log (
        entry_id, acted_at, acted_by, action, subject, reason, file_id, hash
    )
    select *, ledger.chain('', to_jsonb(acts)) over (order by entry_id)
    from (
        select row_number() over (order by acted_at, action_id) as entry_id,
            acted_at, acted_by, action, file_name as subject, reason, file_id
        from ledger.actions inner join ledger.receipts using (file_id)
        where action <> 'resend'
    ) as acts;

    update ledger.chain_heads set (length, hash, acted_at) = (entry_id, last.hash, last.acted_at)
    from (select * from ledger.audit_log order by entry_id desc limit 1) as last
    where log = 'audit_log';

    update ledger.state set value = '' where name = 'marts';
"""
