{{ config(materialized='stable_view') }}

with

-- The edits judge one file at a time. These two warnings depend on which others are loaded.
repeats as (

    select
        repeats.file_id,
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
    from {{ source('ledger', 'repeats') }} as repeats
    inner join {{ ref('stg_ledger__loaded_files') }} as later on repeats.file_id = later.file_id
    inner join {{ ref('stg_ledger__loaded_files') }} as earlier
        on repeats.earlier_file_id = earlier.file_id

),

shared_transfer_keys as (

    select
        transfers.opening_file_id as file_id,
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
    where transfers.shares_key and not exists (
        select 1 from {{ source('ledger', 'findings') }} as known
        where
            known.file_id = transfers.opening_file_id
            and known.record_number = transfers.opening_record_number
            and known.rule = 'CBRS-140'
    )

),

findings as (

    select
        file_id,
        record_number,
        record_type,
        rule,
        outcome,
        fields,
        positions,
        found,
        message,
        override_reason
    from {{ source('ledger', 'findings') }}
    union all
    select * from repeats
    union all
    select * from shared_transfer_keys

)

select
    findings.file_id,
    files.file_name,
    files.format,
    files.feed,
    files.business_date,
    files.status as file_status,
    findings.record_number,
    findings.record_type,
    findings.rule,
    findings.outcome,
    findings.fields,
    findings.positions,
    findings.found,
    findings.message,
    findings.override_reason
from findings
inner join {{ source('ledger', 'files') }} as files on findings.file_id = files.file_id
where files.status is not null
