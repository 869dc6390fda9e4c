{{ config(materialized='stale_keys') }}

select file_id, 1 as weight from {{ source('ledger', 'changed_files') }}
union
select file_id, 1 as weight from {{ changes(ref('fct_correspondent_trades')) }}
where is_restated or not is_counted
union
select file_id, 1 as weight from {{ changes(ref('fct_nscc_trades')) }}
where {{ is_street_trade() }}
union all
{{ stale_corrections() }}
