{{ config(
    materialized='stable_view',
    meta={
        'mirrors': ['int_findings_across_files'],
        'watched': 'file_id = any($changed_files)',
    },
) }}

with

findings as (

    select
        load_id,
        record_number,
        record_type,
        rule,
        outcome,
        fields,
        positions,
        found,
        message,
        override_reason,
        is_consequence
    from {{ source('ledger', 'findings') }}
    union all
    select *, false as is_consequence from {{ ref('int_findings_across_files') }}

)

select
    files.file_id,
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
    findings.override_reason,
    findings.is_consequence
from findings
inner join {{ source('ledger', 'files') }} as files on findings.load_id = files.load_id
