{% set amounts = [
    'original_cost', 'current_cost', 'wash_sale_amount', 'gift_fair_market_value',
    'market_discount', 'bond_premium', 'acquisition_premium', 'accrued_oid', 'carryover_offset',
    'prior_year_mark_to_market', 'accrued_unrealized_market_discount',
] %}

-- CBRS cuts decimals; it never rounds.
select
    files.file_id,
    lots.record_number,
    lots.record_content,
    trunc(lots.quantity, 4) as quantity,
    lots.quantity_sign,
    lots.acquisition_date,
    lots.lot_settlement_date,
    lots.noncovered_code,
    lots.zero_basis_code,
    lots.currency,
    trunc(lots.exchange_rate, 9) as exchange_rate,
    trunc(lots.gift_exchange_rate, 9) as gift_exchange_rate,
    lots.original_unit_price,
    {% for amount in amounts -%}
        trunc(lots.{{ amount }}, 2) as {{ amount }},
    {% endfor -%}
    lots.wash_sale_original_date,
    lots.gift_code,
    lots.gift_date,
    lots.last_adjustment_date,
    lots.employee_plan_code,
    lots.purchase_or_reinvestment,
    lots.certificate_prefix,
    lots.certificate_number
from {{ source('cbrs_asset', 'T') }} as lots
inner join {{ ref('stg_ledger__loaded_files') }} as files on lots.load_id = files.load_id
where not lots.is_rejected
