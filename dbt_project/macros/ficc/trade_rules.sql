{# What an event may supply, and a trade keeps until another event overwrites it. #}
{% macro trade_terms() %}
    {{ return([
        'xref', 'secondary_xref', 'contra_id', 'contra_xref', 'transaction_type', 'cusip',
        'trade_date', 'start_date', 'settlement_date', 'quantity', 'start_amount', 'amount',
        'commission', 'price_or_rate', 'price_or_rate_text', 'price_method',
    ]) }}
{% endmacro %}


{# 1 for the side that receives the securities first, and -1 for the side that delivers them. #}
{% macro direction(transaction_type) -%}
    case
        when {{ transaction_type }} in ('BUY', 'REVR') then 1
        when {{ transaction_type }} in ('SELL', 'REPO') then -1
    end
{%- endmacro %}


{# The amounts of record 21 that add up to its total. #}
{% macro funds_parts() %}
    {{ return([
        'opening_balance', 'next_day_tap', 'misc_adjustment', 'forward_mark_allocation',
        'forward_mark_allocation_return', 'collected_paid', 'invoice_amount', 'margin_interest',
    ]) }}
{% endmacro %}


{% macro trade_id(of='') -%}
    {{ of }}service || ':' || {{ of }}participant_id || ':' || {{ of }}transaction_id || ':' || {{ of }}id_use::text
{%- endmacro %}


{% macro is_same_trade(one, other) -%}
    {%- for column in ['transaction_id', 'participant_id', 'service', 'id_use'] %}
        {{- ' and ' if not loop.first }}{{ one }}.{{ column }} = {{ other }}.{{ column }}
    {%- endfor %}
{%- endmacro %}


{# Null for a date over a year before its trade was first seen: a placeholder, or a slip. #}
{% macro credible_date(date, first_event_date) -%}
    case when {{ date }} >= {{ first_event_date }} - 365 then {{ date }} end
{%- endmacro %}


{# The unsigned dollars that a member typed. Null if they are zero, or could mean something else. #}
{% macro typed_dollars(text) -%}
    nullif(round(replace(substring(
        {{ text }},
        '^[-+$ ]*((?:[0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:\.[0-9]*)?|\.[0-9]+)[-+ ]*$'
    ), ',', '')::numeric, 2), 0)
{%- endmacro %}
