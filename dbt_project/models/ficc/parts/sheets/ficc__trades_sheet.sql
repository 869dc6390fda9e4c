{{ private_view() }}

select
    service,
    participant_id,
    contra_id,
    transaction_id,
    xref,
    contra_xref,
    status,
    is_cancel_requested,
    transaction_type,
    cusip,
    quantity,
    price_or_rate,
    start_amount,
    amount,
    trade_date,
    start_date,
    settlement_date,
    trade_id as _trade_id,
    service as _item_service,
    participant_id as _item_participant_id,
    transaction_id as _item_reference,
    file_id as _item_file_id
from {{ ref('fct_trades') }}
