select
    reference,
    'Wire ' || reference as heading,
    case when is_ours then 1 else 2 end as place,
    business_date as happened_on,
    case when is_ours then 'instructed' else 'posted by the bank' end as event,
    json_build_object('amount', amount, 'value_date', value_date) as terms,
    file_id,
    record_number
from {{ ref('int_wire_records') }}
