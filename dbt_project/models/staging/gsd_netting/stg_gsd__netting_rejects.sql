{% set columns = {'transaction_id': 'text', 'cusip': 'text', 'amount': 'numeric'} %}

with

records as (
    {{ union_record_types('gsd_1018', ['50'], columns) }}
    union all
    {{ union_record_types('gsd_1019', ['18', '20', '21', '23'], columns) }}
)

select
    load_id,
    record_number,
    record_type,
    transaction_id as obligation_id,
    cusip,
    amount
from records
where is_rejected
