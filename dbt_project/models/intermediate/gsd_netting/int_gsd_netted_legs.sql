{{ config(materialized='ephemeral') }}

-- A 17 has no terms. They are its trade's at the end of that day, since the same file may go on to
-- give a new amount.
select
    legs.file_id,
    legs.load_id,
    terms.cusip,
    coalesce(legs.netting_status = 'FAIL', false) as is_fail,
    leg.direction * terms.quantity as quantity,
    leg.direction * leg.money as contract_money
from {{ ref('stg_gsd__netted_legs') }} as legs
left join lateral (
    select * from {{ ref('int_trade_events') }} as events
    where
        events.record_type = '17'
        and (events.file_id, events.record_number) = (legs.file_id, legs.record_number)
    limit 1  -- noqa: AM09
) as netted on true
left join lateral (
    select * from {{ ref('int_trade_events') }} as events
    where {{ is_same_trade('events', 'netted') }} and netted.business_date >= events.business_date
    order by events.event_number desc
    limit 1
) as terms on true
cross join lateral (
    select
        {{ direction('terms.transaction_type') }}
        * case when legs.netting_status = 'END LEG' then -1 else 1 end as direction,
        case
            when legs.netting_status = 'END LEG' or terms.transaction_type in ('BUY', 'SELL')
                then terms.amount
            else terms.start_amount
        end as money
) as leg
