{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(
        follows=['int_ficc_cycles__stale'],
        tracks=['file_id', 'service', 'participant_id', 'business_date'],
    ),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['business_date', 'participant_id']},
        {'columns': ['settles_on']},
    ],
) }}

with

files as (
    select * from ({{ funds_files() }}) as funds_files
    where {{ is_stale() }}
)

select
    file_id,
    load_id,
    file_name,
    service,
    participant_id,
    business_date,
    created_at,
    case format when 'gsd-1018' then 'intraday' else 'end_of_day' end as cycle,
    case format
        when 'gsd-1018' then 'GSD funds PM'
        when 'gsd-1019' then 'GSD funds AM'
        else 'GCF funds'
    end as source,
    case
        when format = 'gsd-1018' then business_date
        -- No later day can come, and few programs could read its date.
        when business_date < '9999-12-31'
            then {{ settlement_day_by_files('files.business_date', 1, 'files.service') }}
    end as settles_on,
    -- GSD's evening opens on its afternoon.
    case
        when format = 'gsd-1019' then business_date
        else {{ settlement_day_by_files('files.business_date', -1, 'files.service') }}
    end as previous_date
from files
