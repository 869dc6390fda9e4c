-- depends_on: {{ source('nscc_utc', 'detail') }} {{ source('nscc_cts', 'SR') }}
{{ config(
    materialized='stable_table',
    meta={'rebuilt_by': ['business_date'], 'tracks': ['business_date']},
) }}

{# From the files and not their records, as an empty delivery counts too. #}
{% set days %}
    select
        business_date,
        bool_or(format = 'nscc-cts') as has_cts,
        bool_or(format = 'nscc-cts') or business_date < max(business_date) over () as is_complete
    from {{ ref('stg_ledger__loaded_files') }}
    where format in ('nscc-utc', 'nscc-cts')
    group by business_date
    having bool_or(format = 'nscc-utc')
{% endset %}

with

{# Only the days that differ, so that `changes` names no other. #}
{% call stale_keys() %}
    select business_date
    from (
        {{ days }}
        union all
        select business_date, has_cts, is_complete from {{ this }}
    ) as now_and_before
    group by business_date, has_cts, is_complete
    having count(*) = 1
{% endcall %}

days as ({{ days }})

select * from days
where {{ is_stale() }}
