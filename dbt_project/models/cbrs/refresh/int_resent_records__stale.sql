{{ config(materialized='stale_keys') }}

with pairs as (
    select later.file_id, earlier.file_id as earlier_file_id
    from {{ source('ledger', 'repeats') }} as repeats
    inner join {{ loaded_file_ids() }} as later on repeats.load_id = later.load_id
    inner join {{ loaded_file_ids() }} as earlier on repeats.earlier_load_id = earlier.load_id
    union
    select file_id, earlier_file_id from {{ stored('int_resent_records') }}
)

select file_id from pairs
where array[file_id, earlier_file_id] && array(
    select file_id from {{ source('ledger', 'changed_files') }}
    union
    select file_id from {{ changes(ref('int_cbrs_records')) }}
)
