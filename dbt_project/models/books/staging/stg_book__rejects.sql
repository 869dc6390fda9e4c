select
    load_id,
    record_number,
    {{ as_key('participant_id') }} as participant_id,
    {{ as_key('contra_id') }} as contra_id,
    {{ as_key('cusip') }} as cusip,
    {{ as_key('reference') }} as reference,
    abs(amount) as amount,
    settlement_date
from {{ source('book_trades', 'trade') }}
where is_rejected
