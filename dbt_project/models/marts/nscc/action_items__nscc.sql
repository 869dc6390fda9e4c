{{ config(materialized='ephemeral', contract={'enforced': false}) }}

{% set listed_since = latest_business_date() ~ ' - ' ~ days_listed() %}

with

files as not materialized (
    select * from {{ ref('stg_ledger__loaded_files') }}
),

faults as (

    select * from {{ ref('fct_correspondent_trades') }}
    where house_status <> 'accepted' and business_date >= {{ listed_since }}

),

-- Every record on those control numbers. OFFSET keeps it one index probe for each.
on_keys as (

    select
        trades.*,
        files.sha256,
        {{ file_stage(nscc_stage(), 'submitter_id, xref') }} as file_stage
    from (select distinct submitter_id as key_submitter, xref as key_xref from faults) as keys
    cross join
        lateral (
            select
                submitter_id, xref, record_kind, house_status, business_date, file_id, file_name,
                record_number
            from {{ ref('fct_correspondent_trades') }}
            where xref = keys.key_xref and submitter_id = keys.key_submitter
            offset 0  -- noqa: AM09
        ) as trades
    inner join files using (file_id)

),

-- A record is made good by a later one of its kind that NSCC accepts, or by a correction.
verdicts as (

    select
        file_id,
        record_number,
        case
            when {{ nscc_is_amendment() }}
                then bool_or(house_status = 'accepted' and {{ nscc_is_amendment() }}) over so_far
            else bool_or(house_status = 'accepted' and record_kind <> 'reversal') over so_far
        end as is_closed
    from (
        select
            *,
            row_number() over (partition by submitter_id, xref order by {{ order_on_key() }})
                as place
        from on_keys
    ) as placed
    window so_far as (partition by submitter_id, xref order by place desc)

),

-- Full, so that it is never a nested loop, however few the planner expects.
judged as (

    select
        faults.*,
        verdicts.is_closed,
        verdicts.is_closed and faults.status = 'live' and faults.house_status <> 'rejected'
            as counts_twice
    from faults
    full join verdicts using (file_id, record_number)

),

open_faults as (

    select * from judged
    where coalesce(house_status, '') <> '' and (is_closed is not true or counts_twice)

),

submissions as (

    select
        {{ stable_id('files.sha256', 'files.file_name', 'trades.record_number', 'house_status') }}
            as action_item_id,
        case trades.house_status
            when 'rejected' then 'nscc_house_rejected'
            else 'nscc_' || trades.house_status
        end as kind,
        {{ nscc_participant('trades.submitter_id') }} as participant_id,
        {{ nscc_participant(correspondent_contra()) }}
            as contra_id,
        trades.cusip,
        coalesce(trades.xref, trades.file_name) as reference,
        trades.settlement_amount as amount_at_stake,
        trades.business_date as opened_on,
        trades.settlement_date as deadline,
        format(
            case
                when trades.counts_twice
                    then
                        'NSCC did not accept this %s, but accepted a later one with its control '
                        || 'number. Both count in the position: if they are one trade, it is off '
                        || 'by this amount. Ask NSCC what became of the first.'
                when trades.house_status = 'rejected'
                    then 'NSCC rejected this %s for: %s. %sMend it and send it again.'
                when trades.house_status = 'pended'
                    then
                        'NSCC is holding this %s for: %s. It counts in the position meanwhile. '
                        || 'Ask NSCC what it needs.'
                else
                    'NSCC''s output does not have this %s, which still counts in the position. '
                    || 'Look for a missing UTC file, then ask NSCC before you send it again.'
            end,
            case when {{ nscc_is_amendment() }} then trades.record_kind else 'trade' end,
            trades.house_reason,
            case when {{ nscc_is_amendment() }} then 'The trade stands as it was. ' end
        ) as what_to_do,
        trades.file_id,
        trades.file_name,
        trades.record_number
    from open_faults as trades
    inner join files on trades.file_id = files.file_id

),

breaks as (

    select
        {{ stable_id(
            "'nscc_break'", 'participant_id', 'cusip', 'trade_date', 'settlement_date', 'market'
        ) }} as action_item_id,
        'nscc_break' as kind,
        participant_id,
        null as contra_id,
        cusip,
        cusip as reference,
        abs(reported_amount - computed_amount) as amount_at_stake,
        business_date as opened_on,
        null::date as deadline,
        format(
            'For trades of %s in market %s, NSCC''s summary nets to %s for %s, and the trades that '
            || 'it accepted to %s for %s. Look for a missing UTC or CTS file, then ask NSCC.',
            to_char(trade_date, 'YYYY-MM-DD'),
            market,
            {% for figure in [
                'reported_quantity', 'reported_amount', 'computed_quantity', 'computed_amount'
            ] %}
                coalesce({{ figure }}::text, 'an unknown sum'){{ ',' if not loop.last }}
            {% endfor %}
        ) as what_to_do,
        file_id,
        file_name,
        record_number
    from {{ ref('fct_nscc_reconciliation') }}
    where is_break and business_date >= {{ listed_since }}

),

unreadable as (

    select distinct
        {{ stable_id('outputs.sha256', 'outputs.file_name', 'findings.record_number') }}
            as action_item_id,
        'rejected_record' as kind,
        null as participant_id,
        null as contra_id,
        null as cusip,
        outputs.file_name as reference,
        null::numeric as amount_at_stake,
        outputs.business_date as opened_on,
        null::date as deadline,
        'This record of NSCC''s came unreadable, and does not count. See why on the record, ask '
        || 'for the file again, and withdraw this one.' as what_to_do,
        outputs.file_id,
        outputs.file_name,
        findings.record_number
    from {{ source('ledger', 'files') }} as outputs
    inner join {{ source('ledger', 'findings') }} as findings on outputs.load_id = findings.load_id
    where
        outputs.status = 'loaded'
        and outputs.format in ('nscc-utc', 'nscc-cts')
        and outputs.records_rejected between 1 and {{ most_rejects_listed() }}
        and outputs.business_date >= {{ listed_since }}
        and findings.outcome = 'reject'

)

select
    *,
    'NSCC' as service,
    null::int as age_days
from (
    select * from submissions
    union all
    select * from breaks
    union all
    select * from unreadable
) as items
