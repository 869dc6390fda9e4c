{{ config(materialized='stale_keys') }}

select cycles.file_id
from {{ stored('int_ficc_cycles') }} as cycles
inner join {{ changes(ref('int_ficc_extra_days')) }} as extra using (service)
where abs(cycles.business_date - extra.calendar_date) <= {{ longest_closing() }}
