{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(),
    indexes=[{'columns': ['file_id']}, {'columns': ['business_date']}],
) }}

{{ rejects_as_read(
    ref('stg_book__rejects'),
    ['participant_id', 'contra_id', 'cusip', 'reference', 'amount'],
    ['settlement_date'],
) }}
