{{ config(materialized='ephemeral', contract={'enforced': false}) }}

{% set recent = latest_business_date() ~ ' - ' ~ days_listed() %}

with

trades as not materialized (
    select * from {{ ref('int_trades') }}
),

about_trades as (
    select
        trades.service,
        item.kind,
        trades.participant_id,
        trades.contra_id,
        trades.cusip,
        trades.transaction_id as reference,
        item.amount_at_stake,
        item.opened_on,
        item.deadline,
        item.what_to_do,
        trades.file_id,
        trades.file_name,
        trades.record_number,
        trades.id_use::text as occurrence
    from trades
    cross join
        lateral (
            values
            (
                'trade_advisory',
                trades.status = 'advisory'
                and coalesce(trades.deletion_date >= {{ latest_business_date() }}, true),
                trades.amount,
                trades.first_event_date,
                least(trades.deletion_date, trades.start_date, trades.settlement_date),
                'Only the contra has submitted this trade. Submit our side, or dispute it.'
            ),
            (
                'trade_uncompared',
                trades.status = 'uncompared',
                trades.amount,
                trades.first_event_date,
                least(trades.deletion_date, trades.start_date, trades.settlement_date),
                'The contra has not matched this trade. Agree the terms with them, or cancel it.'
            ),
            (
                'trade_cancel_requested',
                trades.is_cancel_requested
                and coalesce(trades.settlement_date >= {{ recent }}, true),
                trades.amount,
                trades.last_event_date,
                trades.settlement_date,
                'The contra asks to cancel this trade. Cancel our side, or say that it stands.'
            ),
            (
                'trade_terms_missing',
                not (trades.has_terms and trades.has_amounts) or trades.status = 'unknown',
                trades.amount,
                trades.first_event_date,
                trades.settlement_date,
                'Positions lack all or part of this trade. Load the file that has its submission.'
            ),
            (
                'repo_interest_break',
                trades.is_interest_break and trades.last_event_date >= {{ recent }},
                abs(trades.amount - trades.start_amount - trades.repo_interest),
                trades.first_event_date,
                trades.settlement_date,
                'The end amount is not the start amount plus interest. Check rate and amounts.'
            )
        ) as item (kind, is_open, amount_at_stake, opened_on, deadline, what_to_do)
    where trades.needs_attention and item.is_open
),

rejected_records as (
    select
        records.*,
        -- The id may be the very field that is bad.
        coalesce(substring(records.transaction_id, '^.{6}-.{4}$'), (
            select trades.transaction_id
            from trades
            where
                trades.known_references @> array[records.xref]
                and (trades.service, trades.participant_id, trades.xref)
                = (records.service, records.participant_id, records.xref)
                and trades.is_contras_submission = (records.record_type = '22')
            order by
                abs(trades.last_event_date - records.business_date),
                trades.transaction_id collate "C"
            limit 1
        )) as likely_id
    from {{ ref('int_trade_records') }} as records
    where records.is_rejected
),

about_rejected_records as (
    select
        records.service,
        'rejected_record' as kind,
        records.participant_id,
        coalesce(trade.contra_id, records.contra_id) as contra_id,
        coalesce(trade.cusip, records.cusip) as cusip,
        coalesce(records.likely_id, records.xref, records.file_name) as reference,
        coalesce(trade.amount, records.amount) as amount_at_stake,
        records.business_date as opened_on,
        coalesce(trade.settlement_date, records.settlement_date) as deadline,
        'A record ' || records.record_type || ' failed an edit, so this trade may be missing or '
        || 'out of date. See why in fct_findings, and ask FICC for its state.' as what_to_do,
        records.file_id,
        records.file_name,
        records.record_number,
        concat_ws(' ', records.file_name, records.file_hash, records.record_number) as occurrence
    from rejected_records as records
    left join lateral (
        select * from trades
        where
            (trades.service, trades.participant_id, trades.transaction_id)
            = (records.service, records.participant_id, records.likely_id)
        order by abs(trades.last_event_date - records.business_date), trades.id_use
        limit 1
    ) as trade on true
    where trade.transaction_id is not null or records.business_date >= {{ recent }}
),

rejected_commands as (
    select
        service,
        'trade_rejected' as kind,
        participant_id,
        contra_id,
        cusip,
        coalesce(xref, transaction_id) as reference,
        amount as amount_at_stake,
        business_date as opened_on,
        null::date as deadline,
        service || ' rejected our ' || rejected_command
        || coalesce(' for its ' || nullif(array_to_string(error_fields, ', '), ''), '')
        || '. Correct it and send it again.' as what_to_do,
        file_id,
        file_name,
        record_number,
        concat_ws(' ', file_name, to_char(rejected_at, 'YYYYMMDDHH24MISSMS'), record_number)
            as occurrence
    from {{ ref('fct_trade_rejects') }}
    where not is_resubmitted and (record_type = '09' or business_date >= {{ recent }})
),

reconciliation_breaks as (
    select
        'GCF' as service,
        'gcf_break' as kind,
        participant_id,
        null as contra_id,
        cusip,
        check_name as reference,
        abs(difference) as amount_at_stake,
        business_date as opened_on,
        null::date as deadline,
        'The ' || check_name || ' check gives ' || computed || ' where FICC reports ' || reported
        || '. Look for a missing file or rejected record, then ask FICC.' as what_to_do,
        file_id,
        file_name,
        record_number,
        concat_ws(' ', to_char(business_date, 'YYYYMMDD'), cusip) as occurrence
    from {{ ref('fct_gcf_reconciliation') }}
    where is_break and business_date >= {{ recent }}
),

items as (
    select * from about_trades
    union all
    select * from about_rejected_records
    union all
    select * from rejected_commands
    union all
    select * from reconciliation_breaks
)

select
    {{ stable_id('service', 'kind', 'participant_id', 'reference', 'occurrence') }}
        as action_item_id,
    service,
    kind,
    participant_id,
    contra_id,
    cusip,
    reference,
    amount_at_stake,
    opened_on,
    deadline,
    what_to_do,
    file_id,
    file_name,
    record_number
from items
