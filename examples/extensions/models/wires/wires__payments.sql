select
    'Wires net' as source,
    'operating' as participant_id,
    value_date as settlement_date,
    sum(amount) as amount,
    bool_and(is_posted) as is_stated
from {{ ref('int_wires') }}
group by value_date
