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

items as (
    select * from fails
    union all
    select * from breaks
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
