{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(follows=['fct_trade_rejects__stale']),
    indexes=[
        any_case_index('xref'),
        {'columns': ['file_id', 'record_number'], 'unique': true},
        {'columns': ['xref']},
        {'columns': ['transaction_id']},
        {'columns': ['business_date']},
        {'columns': ['record_type', 'business_date'], 'where': 'not is_resubmitted'},
    ],
) }}

with

files as (
    select * from {{ ref('stg_ledger__loaded_files') }}
    where business_date in (
        select stale_files.business_date from {{ ref('stg_ledger__loaded_files') }} as stale_files
        where {{ is_stale() }}
    )
),

counted as (
    select
        *,
        count(*) over (partition by file_id, digest) as copies
    from {{ ref('stg_ficc__command_rejects') }}
    where {{ is_record_of('files') }}
),

ranked as (
    select
        counted.*,
        first_value(file_id) over (
            partition by files.participant_id, files.business_date, counted.service, counted.digest
            order by
                counted.copies desc, files.created_at asc, files.file_name collate "C" asc,
                files.sha256 collate "C" asc
        ) as counting_file_id
    from counted
    inner join files using (file_id)
),

-- One with a trade's id counts once, in however many of a day's files it stands.
rejects as (
    select * from ranked
    where {{ is_stale() }} and (transaction_id is null or file_id = counting_file_id)
),

submissions as (
    select * from {{ ref('int_trade_records') }}
    where record_type = '07' and not is_rejected
)

select
    rejects.service,
    files.participant_id,
    files.business_date,
    files.created_at as rejected_at,
    rejects.record_type,
    case rejects.record_type
        when '09' then 'submission'
        when '10' then 'cancellation'
        when '34' then 'modification'
        when '35' then 'commission change'
    end as rejected_command,
    upper(rejects.command) as command,
    rejects.xref,
    rejects.transaction_id,
    rejects.cusip,
    rejects.contra_id,
    coalesce(
        {{ typed_dollars('rejects.amount_text') }},
        {{ typed_dollars('rejects.start_amount_text') }},
        {{ typed_dollars('rejects.quantity_text') }}
    ) as amount,
    rejects.error_fields,
    resubmission.transaction_id is not null as is_resubmitted,
    resubmission.transaction_id as resubmitted_transaction_id,
    resubmission.event_at as resubmitted_at,
    files.file_id,
    files.file_name,
    rejects.record_number
from files
inner join rejects on files.file_id = rejects.file_id
left join lateral (
    select
        submissions.transaction_id,
        submissions.event_at
    from submissions
    where
        submissions.xref = rejects.xref
        and submissions.service = rejects.service
        and submissions.participant_id = files.participant_id
        and (submissions.event_at, submissions.record_number)
        > (files.created_at, rejects.record_number)
    order by submissions.event_at, submissions.record_number, submissions.transaction_id collate "C"
    limit 1
) as resubmission on true
