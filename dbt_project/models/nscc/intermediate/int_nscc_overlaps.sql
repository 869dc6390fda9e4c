{{ config(
    materialized='stable_table',
    meta=refreshed_by_date(['nscc-utc', 'nscc-cts'], tracks=['file_id', 'record_number']),
    indexes=[{'columns': ['file_id', 'record_number'], 'unique': true}, {'columns': ['business_date']}],
) }}

with

pairs as (

    select * from ({{ nscc_file_pairs() }}) as all_pairs
    where format <> 'nscc-03701' and business_date = earlier_business_date and {{ is_stale() }}

),

-- A file's second such record repeats only another file's second.
placed as (

    select
        *,
        row_number() over (partition by business_date, digest, turn order by {{ record_order() }})
            as place
    from ({{ nscc_records_in_turn('pairs') }}) as records
    where house_id is not null

)

select
    business_date,
    format,
    file_id,
    record_number
from placed
where place > 1
