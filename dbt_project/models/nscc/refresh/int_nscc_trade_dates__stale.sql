{{ config(materialized='stale_keys') }}

with noted as (
    select file_id from {{ stored('int_nscc_trade_dates') }}
)

select file_id from {{ ref('stg_ledger__loaded_files') }}
where
    format = 'nscc-03701'
    and {{ is_any_utc_loaded() }} <> (file_id in (select file_id from noted))
