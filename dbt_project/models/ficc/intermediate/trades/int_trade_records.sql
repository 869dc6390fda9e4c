{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(
        tracks=[
            'service', 'participant_id', 'transaction_id', 'record_type', 'xref', 'business_date',
            'event_at',
        ],
    ),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['transaction_id']},
        {'columns': ['xref', 'event_at', 'record_number'], 'where': "record_type = '07'"},
        {'columns': ['business_date'], 'where': 'is_rejected'},
    ],
) }}

with

files as (
    select * from {{ ref('stg_ledger__loaded_files') }}
    where {{ is_stale() }}
),

records as (
    select * from {{ ref('stg_gsd__trade_records') }}
    where {{ is_record_of('files') }}
    union all
    select * from {{ ref('stg_gcf__trade_records') }}
    where {{ is_record_of('files') }}
)

select
    records.service,
    files.participant_id,
    records.transaction_id,
    files.business_date,
    files.created_at as event_at,
    records.record_type,
    records.command,
    records.is_deleted_tonight,
    records.additional_contra_xref,
    {% for term in trade_terms() if term != 'amount' %}
        records.{{ term }},
    {% endfor %}
    -- No trade settles for nothing: a zero stands for an amount that is not known yet.
    nullif(records.amount, 0) as amount,
    records.digest,
    records.amount_digits,
    files.file_id,
    files.file_name,
    records.record_number,
    -- Settles the order of two files with one name and one header time.
    left(files.sha256, 16) as file_hash,
    array_remove(records.other_references, null) as other_references,
    records.is_rejected or records.transaction_id is null as is_rejected
from files
inner join records on files.file_id = records.file_id
