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
    -- The file with the lowest id is named, so one that is put back may take another's place.
    coalesce(mended_by_file_id > (select min(file_id) from changed), true)
    and xref in (
        select xref from {{ ref('fct_correspondent_trades') }}
        where file_id = any(array(select file_id from changed))
    )
union
select file_id from {{ stored('int_nscc_own_rejects') }}
where business_date in (select business_date from changed) or xref is null and business_date in (
    select business_date - generate_series(0, {{ nscc_days_apart() }}) from changed
)
