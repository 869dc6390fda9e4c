{{ config(materialized='stable_view') }}

select
    files.load_id,
    findings.record_number,
    findings.record_type,
    findings.rule,
    'warn' as outcome,
    findings.fields,
    findings.positions,
    null::text as found,
    findings.message,
    findings.override_reason
from ({{ union_of_services('findings') }}) as findings
inner join {{ loaded_file_ids() }} as files on findings.file_id = files.file_id
