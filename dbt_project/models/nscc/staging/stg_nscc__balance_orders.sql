select
    files.business_date,
    orders.cycle,
    {{ nscc_participant('orders.participant_id') }} as participant_id,
    {{ nscc_participant('orders.contra_id') }} as contra_id,
    orders.balance_order_id,
    orders.control_number,
    orders.order_type,
    orders.netting_type,
    coalesce({{ cusip_in_isin() }}, orders.cusip) as cusip,
    {{ nscc_net('purchase_quantity', 'sell_quantity') }} as quantity,
    {{ nscc_net('credit_amount', 'debit_amount') }} as amount,
    orders.price,
    case
        when orders.cash_adjustment_sign = '-' then -orders.cash_adjustment
        when orders.cash_adjustment_sign = '+' or orders.cash_adjustment = 0
            then orders.cash_adjustment
    end as cash_adjustment,
    orders.earliest_trade_date,
    orders.settlement_date,
    files.file_id,
    files.file_name,
    orders.record_number
from {{ source('nscc_cts', 'BO') }} as orders
inner join {{ ref('stg_ledger__loaded_files') }} as files on orders.load_id = files.load_id
where not orders.is_rejected
