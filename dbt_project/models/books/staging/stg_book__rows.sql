{# An unquoted comma has moved its cells, so none was read and any may be the reference. #}
{% set is_shifted = 'staged.reference is null and cardinality(staged.undecodable) > 3' %}

select
    files.file_id,
    staged.record_number,
    staged.is_rejected,
    case when staged.service in ('GSD', 'GCF', 'NSCC') then staged.service end as service,
    {{ as_key('staged.reference') }} as reference,
    case
        when staged.side in ('BUY', 'SELL', 'REPO', 'REVR') then staged.side
        when staged.side is not null or 'side' = any(staged.undecodable) then null
        when staged.quantity > 0 then 'BUY'
        when staged.quantity < 0 then 'SELL'
    end as side,
    staged.side is not null as is_side_stated,
    (staged.status = 'CANCELLED') is true as is_cancelled,
    case
        when length(staged.cusip) = 9 then staged.cusip
        when {{ is_shifted }} then substring(staged.raw, '(?:^|\t)([0-9A-Z]{8}[0-9])(?:\t|$)')
    end as cusip,
    trim_scale(abs(staged.quantity)) as quantity,
    abs(staged.amount) as amount,
    sign(staged.quantity)::int as quantity_sign,
    sign(staged.amount)::int as amount_sign,
    staged.trade_date,
    staged.settlement_date,
    {{ firm_number(as_key('staged.contra_id')) }} as contra_id,
    {{ firm_number(as_key('staged.participant_id')) }} as participant_id,
    staged.start_date,
    abs(staged.start_amount) as start_amount,
    case when {{ is_shifted }} then string_to_array(staged.raw, chr(9), '') end as shifted_cells
from {{ source('book_trades', 'trade') }} as staged
inner join {{ loaded_file_ids() }} as files on staged.load_id = files.load_id
