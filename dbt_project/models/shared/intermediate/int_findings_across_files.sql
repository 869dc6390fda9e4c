{{ config(materialized='stable_view') }}

with

-- The edits judge one file at a time. These two warnings depend on which others are loaded.
repeats as (

    select
        later.load_id,
        null::int as record_number,
        null as record_type,
        'FILE-REPEAT' as rule,
        'warn' as outcome,
        '{}'::text[] as fields,
        '{}'::text[] as positions,
        null as found,
        format(
            'This file repeats %s of the records of %s, so they count twice. If it replaces that '
            || 'file, take that one out with `clearday withdraw`.',
            repeats.record_count, earlier.file_name
        ) as message,
        null as override_reason
    from {{ ref('int_repeats') }} as repeats
    inner join {{ ref('stg_ledger__loaded_files') }} as later on repeats.load_id = later.load_id
    inner join {{ ref('stg_ledger__loaded_files') }} as earlier
        on repeats.earlier_load_id = earlier.load_id

),

shared_transfer_keys as (

    select
        files.load_id,
        transfers.opening_record_number as record_number,
        'A' as record_type,
        'CBRS-140' as rule,
        'warn' as outcome,
        array['receiver_account', 'deliverer_account'] as fields,
        '{}'::text[] as positions,
        null as found,
        'An earlier original has the same key and other customer accounts, so this '
        || 'counts as a separate transfer.' as message,
        null as override_reason
    from {{ ref('int_cbrs_transfers') }} as transfers
    inner join {{ ref('stg_ledger__loaded_files') }} as files
        on transfers.opening_file_id = files.file_id
    where transfers.shares_key and not exists (
        select 1 from {{ source('ledger', 'findings') }} as known
        where
            known.load_id = files.load_id
            and known.record_number = transfers.opening_record_number
            and known.rule = 'CBRS-140'
    )

)

select * from repeats
union all
select * from shared_transfer_keys
