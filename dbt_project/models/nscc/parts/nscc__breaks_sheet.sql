{{ private_view() }}

select
    business_date,
    participant_id,
    cusip,
    trade_date,
    settlement_date,
    market,
    reported_quantity,
    computed_quantity,
    reported_amount,
    computed_amount,
    'nscc_break'::text as _item_kind,
    file_id as _item_file_id,
    record_number as _item_record_number
from {{ ref('fct_nscc_reconciliation') }}
where is_break
