{{ config(materialized='stale_keys') }}

select trade_date, cusip from {{ ref('int_nscc_totals') }}
where business_date = any(array(
    select business_date from {{ changes(ref('int_nscc_days')) }}
    union
    select business_date from {{ changes(ref('int_nscc_unread_records')) }}
))
