select
    load_id,
    record_number,
    submitter_id,
    case submitter_side when '1' then 'BUY' when '2' then 'SELL' end as side,
    buyer_id,
    seller_id,
    cusip,
    xref,
    {{ nscc_record_kind() }} as record_kind,
    quantity::numeric as quantity,
    price,
    {{ nscc_settlement_amount() }} as settlement_amount,
    trade_date,
    trade_time,
    settlement_date
from {{ source('nscc_03701', 'detail') }}
where is_rejected
