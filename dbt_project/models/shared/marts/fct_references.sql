{{ config(
    materialized='stable_view',
    meta={'mirrors': [], 'unites': 'references', 'watched': "record_kind = 'adjustment'"},
) }}

{{ union_of_services('references') }}
