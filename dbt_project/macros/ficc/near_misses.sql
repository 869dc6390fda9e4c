{# Joins, as `alias`, the trade that one of `trades` probably is, until their advisory expires. #}
{% macro left_join_near_miss(trades, alias) -%}
    left join {{ ref('int_trade_near_misses') }} as {{ alias }}
        on
            {{ is_same_trade(trades, alias) }}
            and coalesce({{ alias }}.expires_on > {{ latest_business_date() }}, true)
{%- endmacro %}


{# The columns of the part `sides` for two trades. Each has ids of its own, which cannot differ. #}
{% macro sides_of_trades(ours, theirs) -%}
    {%- set compared = [
        'cusip', 'quantity', 'trade_date', 'settlement_date', 'start_date', 'price_or_rate',
        'start_amount', 'amount',
    ] -%}
    {{ terms_of(['transaction_id', 'xref'] + compared, ours ~ '.') }} as ours,
    {{ terms_of(['transaction_id', 'xref'] + compared, theirs ~ '.') }} as theirs,
    array_remove(array[
        {%- for term in compared %}
        case when {{ ours }}.{{ term }} is distinct from {{ theirs }}.{{ term }} then '{{ term }}' end
        {{- ',' if not loop.last }}
        {%- endfor %}
    ], null) as differing_terms
{%- endmacro %}
