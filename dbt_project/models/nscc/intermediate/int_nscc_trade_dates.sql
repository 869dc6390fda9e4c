{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(follows=['int_nscc_trade_dates__stale']),
    indexes=[{'columns': ['trade_date']}],
) }}

select distinct
    file_id,
    trade_date
from {{ ref('stg_nscc__trades') }}
where {{ is_any_utc_loaded() }} and {{ is_stale() }}
