{{ config(materialized='stale_keys') }}

select service, participant_id, transaction_id
from {{ stored('int_trades') }}
where
    status in ('advisory', 'matched')
    and (service, participant_id, contra_id, xref) in (
        select
            service,
            participant_id,
            contra_id,
            unnest(array[contra_xref, additional_contra_xref]) as xref
        from {{ changes(ref('int_trade_events')) }}
    )
