{# CBRS cuts decimals; it never rounds. #}
{% set decimals = {
    'quantity': 4, 'exchange_rate': 9, 'gift_exchange_rate': 9, 'original_cost': 2,
    'current_cost': 2, 'wash_sale_amount': 2, 'gift_fair_market_value': 2, 'market_discount': 2,
    'bond_premium': 2, 'acquisition_premium': 2, 'accrued_oid': 2, 'carryover_offset': 2,
    'prior_year_mark_to_market': 2, 'accrued_unrealized_market_discount': 2,
    'original_unit_price': none,
} %}

{% for table in [source('cbrs_asset', 'T'), source('cbrs_output', 'TO')] %}
    {% set is_output = loop.last %}
    select
        files.file_id,
        lots.record_number,
        lots.record_content,
        lots.quantity_sign,
        lots.acquisition_date,
        lots.lot_settlement_date,
        lots.noncovered_code,
        lots.zero_basis_code,
        lots.currency,
        {% for name, places in decimals.items() -%}
            {{ cbrs_lot_number(name, places, is_output) }} as {{ name }},
        {% endfor -%}
        lots.wash_sale_original_date,
        lots.gift_code,
        lots.gift_date,
        lots.last_adjustment_date,
        lots.employee_plan_code,
        lots.purchase_or_reinvestment,
        lots.certificate_prefix,
        lots.certificate_number
    from {{ table }} as lots
    inner join {{ ref('stg_ledger__loaded_files') }} as files on lots.load_id = files.load_id
    where not lots.is_rejected {{ 'and ' ~ cbrs_has_its_asset('lots') if is_output }}
    {{ 'union all' if not loop.last }}
{% endfor %}
