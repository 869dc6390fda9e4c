select
    files.business_date,
    trades.submitter_id,
    trades.xref,
    case
        when trades.reversal = 'R' then 'reversal'
        when trades.trade_type = 'C' then 'correction'
        when trades.trade_type = 'A' then 'as_of'
        else 'original'
    end as record_kind,
    case trades.submitter_side when '1' then 'BUY' when '2' then 'SELL' end as side,
    trades.buyer_id,
    trades.seller_id,
    trades.buy_introducing_broker,
    trades.sell_introducing_broker,
    trades.cusip,
    trades.stock_or_bond,
    coalesce(trades.when_issued = 'W', false) as is_when_issued,
    trades.quantity::numeric as quantity,
    trades.price,
    trades.principal_amount,
    trades.net_amount,
    trades.commission,
    trades.state_tax,
    trades.regulatory_fee,
    trades.accrued_interest,
    trades.trade_date,
    trades.trade_time,
    trades.settlement_date,
    trades.settlement_type,
    trades.market,
    trades.undecodable,
    trades.file_id,
    files.file_name,
    files.sha256,
    trades.record_number
from {{ source('nscc_03701', 'detail') }} as trades
inner join {{ ref('stg_ledger__loaded_files') }} as files on trades.file_id = files.file_id
where not trades.is_rejected
