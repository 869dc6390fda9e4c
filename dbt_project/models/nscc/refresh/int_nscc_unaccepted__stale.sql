{{ config(materialized='stale_keys') }}

with changed as (
    select distinct file_id from {{ changes(ref('fct_correspondent_trades')) }}
)

select file_id from {{ changes(ref('fct_correspondent_trades')) }}
where not is_counted
union
select file_id from {{ stored('int_nscc_unaccepted') }}
where file_ids && array(select file_id from changed)
union
select file_id from {{ stored('int_nscc_unaccepted') }}
where not is_made_good and xref in (
    select xref from {{ ref('fct_correspondent_trades') }}
    where file_id = any(array(select file_id from changed)) and house_status is not null
)
