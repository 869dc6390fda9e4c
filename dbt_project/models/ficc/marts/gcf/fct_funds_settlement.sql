{{ config(materialized='stable_view') }}

with

files as (
    select * from {{ ref('stg_ledger__loaded_files') }}
),

funds as (
    select * from {{ ref('stg_gcf__funds') }}
)

select
    files.business_date,
    files.participant_id,
    {% for part in funds_parts() + ['total_funds_obligation', 'forward_mark_collateral'] %}
        sum(funds.{{ part }}) as {{ part }},
    {% endfor %}
    string_agg(funds.misc_adjustment_reason, '; ' order by funds.record_number)
        as misc_adjustment_reason,
    files.file_id,
    files.file_name,
    min(funds.record_number) as record_number
from files
inner join funds on files.file_id = funds.file_id
group by files.business_date, files.participant_id, files.file_id, files.file_name
