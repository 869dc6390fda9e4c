{{ config(materialized='stable_view', meta={'mirrors': []}) }}

-- An adjustment follows its record, so it is told of in the file where that counts.
select distinct on (entry_id)
    entry_id as adjustment_id,
    file_id,
    file_name,
    file_status,
    format,
    business_date,
    record_number,
    coalesce(adjusted_type, sent_type) as record_type,
    action,
    values_before,
    case action when 'set' then values_set when 'accept' then values_before end as values_after,
    acted_at,
    acted_by,
    approved_by,
    approval_mark,
    reason,
    made_in_file_id
from {{ ref('stg_ledger__adjusted_records') }}
order by entry_id asc, file_status = 'loaded' desc, file_id = made_in_file_id desc, file_id asc
