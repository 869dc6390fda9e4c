{{ config(materialized='stale_keys') }}

with

changed_days as (
    select participant_id, business_date, event_at from {{ changes(ref('int_trade_records')) }}
    where service = 'GCF'
    union
    select participant_id, business_date, created_at from {{ source('ledger', 'files') }}
    where format = 'gcf-754' and {{ is_changed_file() }}
    {% for parent in ['int_ficc_cycles', 'int_ficc_unread_records'] %}
        union
        select participant_id, business_date, null as event_at from {{ changes(ref(parent)) }}
        where service = 'GCF'
    {% endfor %}
),

first_changes as (
    select participant_id, min(business_date) as business_date, min(event_at) as event_at
    from changed_days
    group by participant_id
),

-- A file that was written after the change may still belong to an earlier day.
first_days as (
    select
        participant_id,
        least(business_date, (
            select min(files.business_date)
            from {{ source('ledger', 'files') }} as files
            where
                files.format in ('gcf-752', 'gcf-754')
                and files.created_at >= first_changes.event_at
        )) as since
    from first_changes
)

select participant_id, business_date from changed_days
union
select participant_id, files.business_date
from first_days
inner join {{ source('ledger', 'files') }} as files using (participant_id)
where files.format = 'gcf-754' and files.business_date >= first_days.since
