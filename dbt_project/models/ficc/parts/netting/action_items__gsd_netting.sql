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
    from {{ ref('fct_gsd_obligations') }} as obligations
    where
        is_fail
        and coalesce(closed_on, 'infinity')
        >= {{ latest_business_date() }} - {{ longest_closing() }}
        -- What a 23 leaves goes on failing, though the 18 that says so cannot be read.
        and (closed_on is null or status in ('failed', 'partly_cleared') and exists (
            select from {{ ref('int_ficc_unread_records') }} as unread
            where
                (unread.service, unread.participant_id, unread.business_date)
                = ('GSD', obligations.participant_id, obligations.closed_on)
                and coalesce(unread.record_type, '18') = '18'
                and (unread.cusip = obligations.cusip) is not false
        ) and not exists (
            select from {{ ref('fct_gsd_obligations') }} as later
            where
                (later.original_obligation_id, later.participant_id)
                = (obligations.original_obligation_id, obligations.participant_id)
                and later.first_reported_on >= obligations.closed_on
        ))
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
