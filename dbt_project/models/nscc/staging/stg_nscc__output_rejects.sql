select
    load_id,
    record_number,
    'UTC' as record_type,
    execution_id as house_id,
    {{ nscc_participant('clearing_broker') }} as participant_id,
    {{ nscc_participant('contra_clearing_broker') }} as contra_id,
    client_order_id,
    original_execution_id,
    {{ nscc_utc_record_kind() }} as record_kind,
    case when reject_code ~ '^ ?[0-9]+$' then {{ nscc_outcome("lpad(reject_code, 2, '0')") }} end
        as outcome,
    case when length(isin) = 12 then {{ cusip_in_isin() }} end as cusip,
    lpad(market, 3, '0') as market,
    trade_date,
    settlement_date,
    coalesce(nullif(net_amount, 0), nullif(principal_amount, 0)) as amount,
    -- A bond's price is no price for each unit.
    case when lpad(security_type, 2, '0') = '05' then round(quantity * price, 2) end
        as amount_by_price,
    length(raw) > 477 as is_too_long
from {{ source('nscc_utc', 'detail') }}
where is_rejected

{% for layout, house_id, market, trade_date, received, paid in [
    ('SR', 'summary_id', "lpad(market, 3, '0')", 'trade_date', 'sell_amount', 'purchase_amount'),
    ('BO', 'balance_order_id', 'null', 'null::date', 'credit_amount', 'debit_amount'),
] %}
    union all

    select
        load_id,
        record_number,
        '{{ layout }}' as record_type,
        {{ house_id }} as house_id,
        {{ nscc_participant('participant_id') }} as participant_id,
        {{ nscc_participant('contra_id') }} as contra_id,
        null as client_order_id,
        null as original_execution_id,
        null as record_kind,
        null as outcome,
        case when length(isin) = 12 then {{ cusip_in_isin() }} when length(cusip) = 9 then cusip end
            as cusip,
        {{ market }} as market,
        {{ trade_date }} as trade_date,
        settlement_date,
        nullif(coalesce(abs({{ received }} - {{ paid }}), {{ received }}, {{ paid }}), 0) as amount,
        null as amount_by_price,
        length(raw) > 300 as is_too_long
    from {{ source('nscc_cts', layout) }}
    where is_rejected
{% endfor %}
