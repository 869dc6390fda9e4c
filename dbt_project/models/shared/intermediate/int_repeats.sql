{{ config(materialized='stable_view', meta={'mirrors': []}) }}

-- What CBRS rejected or lost must be sent again, and then does not count twice.
select
    repeats.load_id,
    repeats.earlier_load_id,
    repeats.record_count
from {{ source('ledger', 'repeats') }} as repeats
inner join {{ ref('stg_ledger__loaded_files') }} as later on repeats.load_id = later.load_id
inner join {{ loaded_file_ids() }} as earlier on repeats.earlier_load_id = earlier.load_id
left join {{ ref('int_resent_records') }} as resent
    on later.file_id = resent.file_id and earlier.file_id = resent.earlier_file_id
where
    repeats.record_count > coalesce(resent.record_count, 0)
    and later.format not in ('nscc-03701', 'nscc-utc', 'nscc-cts')
    -- These formats' records have the clearing house's id, and count once within a day.
    and not exists (
        select 1 from {{ source('ledger', 'loads') }} as own
        inner join {{ source('ledger', 'loads') }} as other using (format, business_date)
        where
            own.load_id = repeats.load_id
            and other.load_id = repeats.earlier_load_id
            and own.format in ('cbrs-output', 'gsd-137', 'gsd-1017', 'gcf-752')
    )

union all

select
    later.load_id,
    earlier.load_id as earlier_load_id,
    sum(repeats.record_count)::integer as record_count
from {{ ref('int_nscc_repeats') }} as repeats
inner join {{ loaded_file_ids() }} as later on repeats.file_id = later.file_id
inner join {{ loaded_file_ids() }} as earlier on repeats.earlier_file_id = earlier.file_id
group by later.load_id, earlier.load_id
