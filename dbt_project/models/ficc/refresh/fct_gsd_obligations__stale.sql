{{ config(materialized='stale_keys') }}

select participant_id, original_obligation_id
from {{ stored('fct_gsd_obligations') }}
where
    is_fail
    and (closed_on is null or is_end_assumed)
    and participant_id in (select participant_id from {{ changes(ref('int_ficc_cycles')) }})
