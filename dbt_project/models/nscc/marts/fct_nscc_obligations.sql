{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(follows=['int_nscc_overlaps']),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['settlement_date']},
        {'columns': ['business_date'], 'where': "cycle = '3'"},
    ],
) }}

with

orders as (

    select * from {{ ref('stg_nscc__balance_orders') }}
    where {{ is_stale() }}

)

select * from orders
where {{ is_no_overlap('orders') }}
