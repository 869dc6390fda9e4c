{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(follows=['int_ficc_cycles']),
    indexes=[{'columns': ['file_id']}, {'columns': ['settles_on']}, {'columns': ['business_date']}],
) }}

with

files as (
    select * from {{ ref('int_ficc_cycles') }}
    where service = 'GSD' and {{ is_stale() }}
),

funds as (
    select * from {{ ref('stg_gsd__funds') }}
    where {{ is_record_of('files') }}
)

select
    files.business_date,
    files.participant_id,
    files.cycle,
    files.settles_on,
    {% for part in gsd_funds_parts() + ['total_funds_obligation'] %}
        sum(funds.{{ part }}) as {{ part }},
    {% endfor %}
    string_agg(funds.misc_adjustment_reason, '; ' order by funds.record_number)
        as misc_adjustment_reason,
    files.file_id,
    files.file_name,
    min(funds.record_number) as record_number
from files
inner join funds on files.file_id = funds.file_id
group by
    files.business_date, files.participant_id, files.cycle, files.settles_on, files.file_id,
    files.file_name
