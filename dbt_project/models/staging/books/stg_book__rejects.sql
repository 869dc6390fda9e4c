select
    load_id,
    record_number,
    participant_id,
    contra_id,
    cusip,
    reference,
    abs(amount) as amount,
    settlement_date
from {{ source('book_trades', 'trade') }}
where is_rejected
