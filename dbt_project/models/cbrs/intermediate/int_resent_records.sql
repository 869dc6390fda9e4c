{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(follows=['int_resent_records__stale']),
    indexes=[{'columns': ['file_id']}],
) }}

with

pairs as (

    select file_id, earlier_file_id from {{ ref('int_files_alike') }}
    where {{ is_stale() }}

),

counted as materialized (

    select
        pairs.file_id,
        pairs.earlier_file_id,
        (
            select coalesce(sum(1 + failed.lot_count), 0)
            from {{ ref('int_cbrs_records') }} as failed
            where
                failed.file_id in (pairs.earlier_file_id, pairs.file_id)
                and {{ cbrs_did_not_get_through() }}
                and exists (
                    select 1 from {{ ref('int_cbrs_records') }} as again
                    where
                        again.transfer_key = failed.transfer_key
                        and again.file_id in (pairs.earlier_file_id, pairs.file_id)
                        and again.file_id <> failed.file_id
                    offset 0  -- noqa: AM09
                )
        ) as record_count
    from pairs

)

select * from counted
where record_count > 0
