{{ config(materialized='stable_view', meta={'mirrors': ['audit_log']}) }}

select
    entry_id,
    acted_at,
    acted_by,
    action,
    subject,
    reason,
    file_id,
    sha256,
    encode(hash, 'hex') as hash,
    case when action = 'request' then entry_id else request_id end as request_id,
    details ->> 'act' as requested_act,
    case when action = 'request' then (details ->> 'amount')::numeric end as amount_at_stake,
    approved_by,
    approval_mark
from {{ source('ledger', 'audit_log') }}
