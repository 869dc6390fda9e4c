-- A 17 has no terms. They are its trade's at the end of that day, since the same file may go on to
-- give a new amount. They are not known while a record of the trade cannot be read.
select
    legs.file_id,
    legs.load_id,
    terms.cusip,
    coalesce(legs.netting_status = 'FAIL', false) as is_fail,
    case when unread.file_id is null then leg.direction * terms.quantity end as quantity,
    case when unread.file_id is null then leg.direction * leg.money end as contract_money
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
left join lateral (
    select records.file_id from {{ ref('int_ficc_unread_records') }} as records
    where
        (records.service, records.participant_id, records.transaction_id)
        = (netted.service, netted.participant_id, netted.transaction_id)
        and records.bears_on = 'trades'
        and {{ was_unread_on('records', 'netted.business_date') }}
        and netted.business_date - records.business_date <= 300
    limit 1  -- noqa: AM09
) as unread on true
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
