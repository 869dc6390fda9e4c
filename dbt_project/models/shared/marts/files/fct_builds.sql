{{ config(materialized='stable_view', meta={'mirrors': []}) }}

with

builds as (

    select
        *,
        build_id = max(build_id) filter (where status = 'succeeded') over () as is_current,
        case
            when build_id < max(build_id) over () then files_waiting
            else (select count(*)::int from {{ source('ledger', 'waiting_files') }})
        end as waiting
    from {{ source('ledger', 'builds') }}

)

select
    build_id,
    started_at,
    finished_at,
    status,
    is_current is true as is_current,
    is_full,
    files_changed,
    waiting as files_waiting,
    waiting > 0 as are_files_waiting,
    marts_changed,
    failure
from builds
