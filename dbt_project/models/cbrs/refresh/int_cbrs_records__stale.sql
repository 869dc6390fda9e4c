{{ config(materialized='stale_keys') }}

select unnest(array[family, input_family]) as family
from {{ changes(ref('int_cbrs_renumbered_echoes')) }}

union all

select assets.family
from {{ changes(ref('int_cbrs_answered_days')) }}
inner join {{ ref('stg_ledger__loaded_files') }} using (business_date)
inner join {{ ref('int_cbrs_assets') }} as assets using (file_id)
where
    assets.origin = 'input'
    and not exists (
        select from {{ ref('int_cbrs_echoes') }} as echoes
        where
            echoes.input_file_id = assets.file_id
            and echoes.input_record_number = assets.record_number
        offset 0  -- noqa: AM09
    )
