{{ config(materialized='stale_keys') }}

-- A day's end is the cycle before any intraday one up to the next settlement day.
select business_date + later.days as business_date, participant_id
from {{ changes(ref('int_ficc_cycles')) }}
cross join
    generate_series(
        0, {{ settlement_day('business_date', 1, "'GSD'") }} - business_date
    ) as later (days)
where service = 'GSD'

union all

select business_date, participant_id from {{ changes(ref('int_ficc_unread_records')) }}
where service = 'GSD'

union all

select business_date, participant_id from {{ ref('int_trade_events') }}
where
    record_type = '17'
    and (service, participant_id, transaction_id) in (
        select service, participant_id, transaction_id from {{ changes(ref('int_trade_events')) }}
        where service = 'GSD'
        union all
        select service, participant_id, transaction_id
        from {{ changes(ref('int_ficc_unread_records')) }}
    )
