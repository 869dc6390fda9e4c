{{ config(materialized='ephemeral', contract={'enforced': false}) }}

{% set recent = latest_business_date() ~ ' - ' ~ days_listed() %}
{% set error_fields = "array_to_string(commands.error_fields, ', ')" %}
{% set is_about_a_trade = "(record_type != '09' or command in ('REPL', 'LRPL', 'MFY', 'CAN'))" %}

with

failed_edits as (
    select * from {{ ref('int_trade_records') }}
    where is_rejected
),

records as (
    {{ with_likely_ids('failed_edits') }}
),

rejected_records as (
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
        'A record from FICC failed an edit, so this trade may be missing or out of date. See why '
        || 'on the record, and ask FICC for its state.' as what_to_do,
        records.file_id,
        records.file_name,
        records.record_number,
        concat_ws(' ', records.file_name, records.file_hash, records.record_number) as occurrence,
        case
            when trade.status = 'uncompared' then null
            when trade.items_age_from is not null then trade.items_age_from
            -- With no other record of it, a submission is uncompared for all we know.
            when trade.status is null and records.record_type = '07' then null
            -- A date in the past may be what is wrong with the record.
            when records.settlement_date >= records.business_date then records.settlement_date
        end as ages_from
    from records
    left join lateral ({{ trade_of('records', 'records.likely_id') }}) as trade on trade.is_current
    where trade.is_current or records.business_date >= {{ recent }}
),

not_sent_again as (
    select * from {{ ref('fct_trade_rejects') }}
    where not is_resubmitted and (record_type = '09' or business_date >= {{ recent }})
),

-- A rejected new submission made no trade: one that has its reference is another.
commands as (
    {{ with_likely_ids('not_sent_again', is_about_a_trade) }}
),

rejected_commands as (
    select
        commands.service,
        'trade_rejected' as kind,
        commands.participant_id,
        commands.contra_id,
        commands.cusip,
        coalesce(commands.xref, commands.transaction_id) as reference,
        commands.amount as amount_at_stake,
        commands.business_date as opened_on,
        null::date as deadline,
        commands.service || ' rejected our ' || commands.rejected_command
        || coalesce(' for its ' || nullif({{ in_words(error_fields) }}, ''), '')
        || '. Correct it and send it again.' as what_to_do,
        commands.file_id,
        commands.file_name,
        commands.record_number,
        concat_ws(
            ' ',
            commands.file_name,
            to_char(commands.rejected_at, 'YYYYMMDDHH24MISSMS'),
            commands.record_number
        ) as occurrence,
        trade.items_age_from as ages_from
    from commands
    left join
        lateral ({{ trade_of('commands', 'commands.likely_id') }}) as trade
        on trade.is_current
),

rejects as (
    select * from rejected_records
    union all
    select * from rejected_commands
)

select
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
    record_number,
    occurrence
from rejects
where {{ is_still_listed('ages_from', latest_business_date(), 'service') }}
