{{ config(materialized='ephemeral', contract={'enforced': false}) }}

select
    items.*,
    files.file_name,
    null::int as age_days
from {{ source('firm', 'action_items') }} as items
left join {{ source('ledger', 'files') }} as files using (file_id)
