{{ config(materialized='stable_view') }}

select
    files.file_id,
    files.file_name,
    files.format,
    files.feed,
    files.business_date,
    files.status,
    files.participant_id,
    files.zone,
    files.created_at,
    files.received_at,
    files.source,
    files.size_bytes,
    files.sha256,
    files.records_read,
    files.records_read - files.records_rejected - files.records_dropped
    - coalesce(loads.records_voided, 0) as records_accepted,
    files.records_rejected,
    files.records_dropped,
    originals.file_name as duplicate_of,
    successors.file_name as superseded_by,
    case files.status
        when 'refused'
            then (
                select min(findings.message) from {{ source('ledger', 'findings') }} as findings
                where findings.load_id = files.load_id and findings.outcome = 'refuse'
            )
        when 'withdrawn'
            then (
                select actions.reason from {{ source('ledger', 'actions') }} as actions
                where actions.file_id = files.file_id and actions.action = 'withdraw'
                order by actions.action_id desc
                limit 1
            )
        else files.failure
    end as reason,
    files.edition,
    files.member_of as container_id,
    containers.file_name as container_name,
    files.place,
    {{ is_mended('files') }} as is_mended,
    {{ service_of('files.format') }} as service,
    coalesce(loads.records_voided, 0) as records_voided,
    files.status = 'refused' and not {{ is_mended('files') }} as is_open_refusal,
    (files.received_at at time zone 'America/New_York')::date as received_on
from {{ source('ledger', 'files') }} as files
left join {{ source('ledger', 'loads') }} as loads on files.load_id = loads.load_id
left join {{ source('ledger', 'files') }} as originals on files.duplicate_of = originals.file_id
left join {{ source('ledger', 'files') }} as successors on files.superseded_by = successors.file_id
left join {{ source('ledger', 'files') }} as containers on files.member_of = containers.file_id
where files.status is not null
