{{ config(materialized='ephemeral', contract={'enforced': false}) }}

{% set recent = latest_business_date() ~ ' - ' ~ days_listed() %}

with

-- A fail gets a new id each night, and stays one item: the newest of a chain has the chain's id.
fails as (
    select
        'gsd_fail' as kind,
        participant_id,
        cusip,
        obligation_id as reference,
        amount as amount_at_stake,
        failing_since as opened_on,
        case
            when
                first_reported_on < max(first_reported_on)
                    over (partition by original_obligation_id, participant_id, cusip)
                then
                    'A later fail has the same original, and may have replaced this one. Look for '
                    || 'a missing 1019 before you act on both.'
            when quantity < 0
                then 'We have not delivered these securities to FICC. Deliver them, or borrow them.'
            else 'FICC has not delivered these securities to us. Check what waits on them, and ask.'
        end as what_to_do,
        file_id,
        file_name,
        record_number,
        array[original_obligation_id] || case
            when row_number() over (
                partition by original_obligation_id, participant_id
                order by first_reported_on desc, obligation_id collate "C" asc
            ) > 1 then array[obligation_id, to_char(first_reported_on, 'YYYYMMDD')]
        end as business_key
    from {{ ref('fct_gsd_obligations') }}
    where is_fail and coalesce(closed_on, 'infinity') = 'infinity'
),

breaks as (
    select
        'gsd_break' as kind,
        participant_id,
        cusip,
        check_name as reference,
        abs(difference) as amount_at_stake,
        business_date as opened_on,
        'The ' || replace(cycle, '_', '-') || ' ' || {{ check_title() }} || ' check gives '
        || {{ with_commas('computed') }} || ' where FICC reports ' || {{ with_commas('reported') }}
        || '. Look for a missing file or rejected record, then ask FICC.' as what_to_do,
        file_id,
        file_name,
        record_number,
        array[to_char(business_date, 'YYYYMMDD'), cycle, check_name, cusip] as business_key
    from {{ ref('fct_gsd_reconciliation') }}
    where is_break and business_date >= {{ recent }}
),

rejected_records as (
    select
        'rejected_record' as kind,
        files.participant_id,
        rejects.cusip,
        coalesce(rejects.obligation_id, files.file_name) as reference,
        rejects.amount as amount_at_stake,
        files.business_date as opened_on,
        'A record from FICC failed an edit, so an obligation, a position or '
        || 'funds may be missing or out of date. See why on the record, and ask FICC.'
            as what_to_do,
        files.file_id,
        files.file_name,
        rejects.record_number,
        array[files.sha256, files.file_name, rejects.record_number::text] as business_key
    from {{ source('ledger', 'files') }} as files
    cross join
        lateral (
            select * from {{ ref('stg_gsd__netting_rejects') }} as records
            where records.load_id = files.load_id
            -- Keeps the planner from reading any other file.
            offset 0  -- noqa: AM09
        ) as rejects
    where
        files.status = 'loaded'
        and files.records_rejected between 1 and {{ most_rejects_listed() }}
        and files.business_date >= {{ recent }}
),

items as (
    select * from fails
    union all
    select * from breaks
    union all
    select * from rejected_records
)

select
    {{ stable_id("'GSD'", 'kind', 'participant_id', 'business_key') }} as action_item_id,
    'GSD' as service,
    kind,
    participant_id,
    null::text as contra_id,
    cusip,
    reference,
    amount_at_stake,
    opened_on,
    null::int as age_days,
    null::date as deadline,
    what_to_do,
    file_id,
    file_name,
    record_number
from items
