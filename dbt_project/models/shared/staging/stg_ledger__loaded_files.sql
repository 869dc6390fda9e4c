select
    file_id,
    load_id,
    file_name,
    sha256,
    feed,
    format,
    edition,
    is_format_certain,
    business_date,
    created_at,
    participant_id,
    zone
from {{ source('ledger', 'files') }}
where status = 'loaded'
