{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(tracks=['participant_id', 'obligation_id']),
    indexes=[{'columns': ['file_id']}, {'columns': ['obligation_id']}],
) }}

with

files as (
    select * from {{ ref('stg_ledger__loaded_files') }}
    where {{ is_stale() }}
),

records as (
    select * from {{ ref('stg_gsd__obligation_records') }}
    where {{ is_record_of('files') }}
)

select
    files.participant_id,
    files.business_date,
    files.file_name,
    records.*
from files
inner join records on files.file_id = records.file_id
