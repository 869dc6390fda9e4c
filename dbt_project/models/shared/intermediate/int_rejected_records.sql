{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(),
    indexes=[{'columns': ['file_id']}, {'columns': ['business_date']}],
) }}

with

files as materialized (

    select * from {{ source('ledger', 'files') }}
    where
        status = 'loaded'
        and records_rejected between 1 and {{ most_rejects_listed() }}
        and {{ is_stale() }}

),

-- Any of their fields may hold a customer's account: see quality/sql/misalignment.py.
misaligned as materialized (

    select distinct findings.load_id, findings.record_number
    from {{ source('ledger', 'findings') }} as findings
    where
        findings.load_id = any(array(select files.load_id from files))
        and findings.found = {{ misaligned_marker() }}

),

records as (

    -- An asset stands for its lots, which fall with it.
    select
        load_id,
        record_number,
        submitter_id as participant_id,
        contra_id,
        cusip,
        control_number as reference,
        acats_sequence,
        asset_description,
        {{ cbrs_stage() }} as stage,
        null::numeric as amount,
        {{ cbrs_due_date() }} as deadline
    from {{ ref('stg_cbrs__rejects') }}

    union all

    select
        load_id,
        record_number,
        participant_id,
        contra_id,
        cusip,
        xref as reference,
        null as acats_sequence,
        null as asset_description,
        null as stage,
        amount,
        null as deadline
    from {{ ref('stg_loanet__rejects') }}

    union all

    select
        load_id,
        record_number,
        participant_id,
        contra_id,
        cusip,
        reference,
        null as acats_sequence,
        null as asset_description,
        null as stage,
        amount,
        settlement_date as deadline
    from {{ ref('stg_book__rejects') }}

)

select
    files.file_id,
    of_file.record_number,
    case when misaligned.load_id is null then of_file.participant_id end as participant_id,
    case when misaligned.load_id is null then of_file.contra_id end as contra_id,
    case when misaligned.load_id is null then of_file.cusip end as cusip,
    case when misaligned.load_id is null then of_file.reference end as reference,
    case when misaligned.load_id is null then of_file.acats_sequence end as acats_sequence,
    case when misaligned.load_id is null then of_file.asset_description end as asset_description,
    of_file.stage,
    case when misaligned.load_id is null then of_file.amount end as amount,
    of_file.deadline,
    files.file_name,
    files.sha256,
    files.format,
    files.business_date
from files
cross join
    lateral (
        select * from records
        where records.load_id = files.load_id
        -- Keeps the planner from reading any other file.
        offset 0  -- noqa: AM09
    ) as of_file
left join misaligned
    on of_file.load_id = misaligned.load_id and of_file.record_number = misaligned.record_number
