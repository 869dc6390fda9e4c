{# Joins, as `alias`, the trade that one of `trades` probably is, until their advisory expires. #}
{% macro left_join_near_miss(trades, alias) -%}
    left join {{ ref('int_trade_near_misses') }} as {{ alias }}
        on
            {{ is_same_trade(trades, alias) }}
            and coalesce({{ alias }}.expires_on > {{ latest_business_date() }}, true)
{%- endmacro %}
