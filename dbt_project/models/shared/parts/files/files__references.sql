{{ config(meta={'mirrors': []}) }}

select
    reference,
    service,
    participant_id,
    business_date,
    action as status,
    file_id,
    file_name,
    record_number,
    'adjustment' as record_kind
from {{ ref('adjusted_references') }}
cross join unnest(all_references) as reference
