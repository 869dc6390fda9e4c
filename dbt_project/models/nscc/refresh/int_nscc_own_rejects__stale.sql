{{ config(materialized='stale_keys') }}

with changed as (
    select file_id, business_date from {{ source('ledger', 'loads') }}
    where format = 'nscc-03701' and {{ is_changed_file() }}
)

select file_id from {{ stored('int_nscc_own_rejects') }}
where mended_by_file_id in (select file_id from changed)
union
select file_id from {{ stored('int_nscc_own_rejects') }}
where
    mended_by_file_id is null and xref in (
        select xref from {{ ref('fct_correspondent_trades') }}
        where file_id = any(array(select file_id from changed))
    )
union
select file_id from {{ stored('int_nscc_own_rejects') }}
where mended_by_file_id is null and xref is null and business_date in (
    select business_date - generate_series(0, {{ nscc_days_apart() }}) from changed
)
