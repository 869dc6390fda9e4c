{{ config(materialized='stable_view', meta={'mirrors': []}) }}

select
    entry_id,
    acted_at,
    acted_by,
    action,
    subject,
    reason,
    file_id,
    sha256,
    encode(hash, 'hex') as hash
from {{ source('ledger', 'audit_log') }}
