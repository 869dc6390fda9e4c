{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(tracks=['service', 'calendar_date']),
) }}

with

files as (
    select * from ({{ funds_files() }}) as funds_files
    where {{ is_stale() }}
),

due_dates as (
    select distinct load_id, settlement_date from {{ ref('stg_ficc__due_dates') }}
    where {{ is_record_of('files') }}
),

days as (
    select file_id, service, business_date as calendar_date from files
    union
    select files.file_id, files.service, due_dates.settlement_date
    from files
    inner join due_dates using (load_id)
    -- Any other date is a slip.
    where
        due_dates.settlement_date between files.business_date + 1
        and {{ settlement_day('files.business_date', 1, 'files.service') }}
)

select days.*
from days
inner join {{ source('ledger', 'calendar') }} as calendar using (calendar_date)
where
    not {{ is_settlement_day('calendar', 'days.service') }}
    and extract(isodow from days.calendar_date) < 6
