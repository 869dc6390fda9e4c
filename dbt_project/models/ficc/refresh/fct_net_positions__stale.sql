{{ config(materialized='stale_keys') }}

select
    service,
    participant_id,
    cusip,
    unnest(array[start_date, settlement_date]) as settlement_date
from {{ changes(ref('int_trades')) }}
union all
select 'NSCC' as service, participant_id, cusip, settlement_date
from {{ changes(ref('correspondent_positions')) }}
