{% set code = "lpad(utc.reject_code, 2, '0')" %}

select
    files.business_date,
    {{ nscc_participant('utc.clearing_broker') }} as participant_id,
    {{ nscc_participant('utc.contra_clearing_broker') }} as contra_id,
    utc.client_order_id,
    {{ nscc_utc_record_kind() }} as record_kind,
    {{ nscc_outcome(code) }} as outcome,
    {{ nscc_reason(code) }} as reason,
    case when utc.side in ('1', '3', 'B') then 'BUY' when utc.side is not null then 'SELL' end
        as side,
    {{ cusip_in_isin() }} as cusip,
    utc.symbol,
    lpad(utc.security_type, 2, '0') as security_type,
    utc.quantity::numeric as quantity,
    utc.price,
    case
        when utc.net_amount > 0 then utc.net_amount
        when 'net_amount' = any(utc.undecodable) then null
        -- No trade at a price settles for nothing: the zero stands for a blank.
        when utc.principal_amount = 0 and utc.price * utc.quantity > 0 then null
        else utc.principal_amount
    end as settlement_amount,
    utc.principal_amount,
    utc.net_amount,
    utc.trade_date,
    utc.settlement_date,
    lpad(utc.market, 3, '0') as market,
    utc.netting as netting_code,
    utc.execution_id,
    utc.original_execution_id,
    {{ masked_account('utc.account_number') }} as account_number,
    files.file_id,
    files.file_name,
    files.sha256,
    utc.record_number
from {{ source('nscc_utc', 'detail') }} as utc
inner join {{ ref('stg_ledger__loaded_files') }} as files on utc.load_id = files.load_id
where not utc.is_rejected
