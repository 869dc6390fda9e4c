{{ config(materialized='stable_view', meta={'mirrors': []}) }}

-- What CBRS or NSCC rejected, or CBRS lost, must be sent again, and then does not count twice.
select
    repeats.load_id,
    repeats.earlier_load_id,
    repeats.record_count
from {{ source('ledger', 'repeats') }} as repeats
inner join {{ loaded_file_ids() }} as later on repeats.load_id = later.load_id
inner join {{ loaded_file_ids() }} as earlier on repeats.earlier_load_id = earlier.load_id
where repeats.record_count > (
    select coalesce(sum(1 + failed.lot_count), 0)
    from {{ ref('int_cbrs_records') }} as failed
    where
        failed.file_id in (earlier.file_id, later.file_id)
        and {{ cbrs_did_not_get_through() }}
        and exists (
            select 1 from {{ ref('int_cbrs_records') }} as again
            where
                again.transfer_key = failed.transfer_key
                and again.file_id in (earlier.file_id, later.file_id)
                and again.file_id <> failed.file_id
            offset 0  -- noqa: AM09
        )
) + (
    select count(*)
    from {{ ref('stg_ledger__loaded_files') }} as files
    inner join {{ ref('fct_correspondent_trades') }} as rejected using (file_id, business_date)
    where
        files.file_id in (earlier.file_id, later.file_id)
        and rejected.house_status = 'rejected'
        and (rejected.xref is null or exists (
            select 1 from {{ ref('fct_correspondent_trades') }} as again
            where
                again.xref = rejected.xref
                and again.file_id in (earlier.file_id, later.file_id)
                and again.file_id <> rejected.file_id
            offset 0  -- noqa: AM09
        ))
)
