{# The terms on which our record of a loan is compared with the contra's. #}
{% macro loan_terms() %}
    {{ return([
        'quantity', 'amount', 'rebate_rate', 'collateral_type', 'delivery_date', 'term_date',
        'margin_percent', 'rounding_direction', 'rounding_factor', 'dividend_rate',
    ]) }}
{% endmacro %}


{# Unrounded: a rebate accrues over many days before it is paid. #}
{% macro daily_rebate(amount, rate) -%}
    trim_scale({{ amount }} * {{ rate }} / 36000)
{%- endmacro %}


{# Only the records of one day and group can be paired. #}
{% macro loan_group_key() -%}
    row(participant_id, contra_id, cusip, direction)::text
{%- endmacro %}
