{{ config(materialized='stale_keys') }}

with

changed_output as (
    select file_id, business_date from {{ source('ledger', 'loads') }}
    where format in ('nscc-utc', 'nscc-cts') and {{ is_changed_file() }}
),

arrived as not materialized (
    select * from {{ ref('fct_nscc_trades') }}
    where file_id = any(array(select file_id from changed_output))
)

select file_id from {{ stored('int_nscc_unread_records') }}
where
    business_date in (select business_date from changed_output)
    or mended_by_file_id in (select file_id from changed_output)
{% for id in ['execution_id', 'client_order_id'] %}
    union
    select file_id from {{ stored('int_nscc_unread_records') }}
    where
        coalesce(mended_on >= (select min(business_date) from changed_output), true)
        and {{ id }} in (select {{ id }} from arrived)
{% endfor %}
