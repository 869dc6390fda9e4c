{{ config(
    meta={'rebuilt_by': ['file_id']},
    indexes=[{'columns': ['file_id']}, {'columns': ['settlement_date']}],
) }}

select * from {{ ref('stg_nscc__balance_orders') }}
where {{ is_stale() }}
