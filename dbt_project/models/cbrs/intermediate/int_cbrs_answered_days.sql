{{ config(
    materialized='stable_table',
    meta={'rebuilt_by': ['business_date'], 'tracks': ['business_date']},
) }}

{% set answered_days %}
    select distinct business_date from {{ ref('stg_ledger__loaded_files') }}
    where format = 'cbrs-output' and business_date < (
        select max(business_date) from {{ ref('stg_ledger__loaded_files') }}
        where format = 'cbrs-output'
    )
{% endset %}

-- An output file with no records counts too, so any file of that format rebuilds this.
-- depends_on: {{ source('cbrs_output', 'AO') }}
with

{% call stale_keys() %}
    ({{ answered_days }} except select business_date from {{ this }})
    union
    (select business_date from {{ this }} except {{ answered_days }})
{% endcall %}

days as (

    {{ answered_days }}

)

select business_date from days
where {{ is_stale() }}
