select
    load_id,
    record_number,
    submitter_id,
    case submitter_side when '1' then seller_id when '2' then buyer_id end as contra_id,
    cusip,
    xref,
    {{ nscc_record_kind() }} as record_kind,
    {{ nscc_settlement_amount() }} as settlement_amount,
    settlement_date
from {{ source('nscc_03701', 'detail') }}
where is_rejected
