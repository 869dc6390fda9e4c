{{ config(
    materialized='stable_table',
    meta={'rebuilt_by': ['file_id']},
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['settlement_date']},
        {'columns': ['business_date'], 'where': "cycle = '3'"},
    ],
) }}

with

{% call stale_keys() %}
    select file_id from {{ source('ledger', 'changed_files') }}
    union all
    select file_id from {{ changes(ref('int_nscc_overlaps')) }}
{% endcall %}

orders as (

    select * from {{ ref('stg_nscc__balance_orders') }}
    where {{ is_stale() }}

)

select * from orders
where {{ is_no_overlap('orders') }}
