select
    reference,
    case when is_ours then 'instruction' else 'posting' end as record_kind,
    business_date,
    amount,
    file_id,
    record_number
from {{ ref('int_wire_records') }}
