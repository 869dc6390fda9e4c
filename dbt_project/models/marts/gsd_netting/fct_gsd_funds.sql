{{ config(
    meta={'rebuilt_by': ['file_id']},
    indexes=[{'columns': ['file_id']}, {'columns': ['settles_on']}],
) }}

with

files as (
    select * from ({{ gsd_netting_files() }}) as netting_files
    where {{ is_stale() }}
),

funds as (
    select * from {{ ref('stg_gsd__funds') }}
    where {{ is_record_of('files') }}
)

select
    files.business_date,
    files.participant_id,
    files.cycle,
    case
        when files.cycle = 'intraday' then files.business_date
        -- No later day can come, and few programs could read its date.
        when files.business_date < '9999-12-31'
            then {{ settlement_day('files.business_date', 1, "'GSD'") }}
    end as settles_on,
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
group by files.business_date, files.participant_id, files.cycle, files.file_id, files.file_name
