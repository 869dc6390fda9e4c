{{ config(materialized='stale_keys') }}

select file_id, 1 as weight from {{ source('ledger', 'changed_files') }}
union
select file_id, 1 as weight from {{ changes(ref('int_nscc_overlaps')) }}
union
select file_id, 1 as weight from {{ changes(ref('fct_nscc_trades')) }}
where is_repeat
union all
{{ stale_corrections() }}
