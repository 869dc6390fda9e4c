-- depends_on: {{ source('nscc_utc', 'detail') }}
{{ config(
    materialized='stable_table',
    meta={'rebuilt_by': ['file_id']}, indexes=[{'columns': ['trade_date']}],
) }}

{# Until a firm loads UTC output, its records are not read for this. #}
{% set has_utc %}
    exists (select from {{ ref('stg_ledger__loaded_files') }} where format = 'nscc-utc')
{% endset %}

with

{% call stale_keys() %}
    select file_id from {{ source('ledger', 'changed_files') }}
    union all
    select file_id from {{ ref('stg_ledger__loaded_files') }}
    where format = 'nscc-03701' and {{ has_utc }} and file_id not in (select file_id from {{ this }})
{% endcall %}

trades as (

    select * from {{ ref('stg_nscc__trades') }}
    where {{ has_utc }} and {{ is_stale() }}

)

select distinct
    file_id,
    trade_date
from trades
