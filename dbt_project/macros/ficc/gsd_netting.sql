{# The amounts of records 21 and 50 besides their total. #}
{% macro gsd_funds_parts() %}
    {{ return([
        'opening_balance', 'next_day_tap', 'fail_mark', 'coupon_payment', 'fails_matured',
        'clearance_differences', 'misc_adjustment', 'forward_mark_allocation',
        'forward_mark_allocation_return', 'collected_paid', 'invoice_amount',
        'delivery_differential', 'margin_interest',
    ]) }}
{% endmacro %}


{# The columns that the text of a 25's or 29's amount gives. Digits alone have no unit yet. #}
{% macro gsd_new_amount() %}
    {% set dollars = "round(replace(substring(amount, '^(?![0-9]+$)(?:(?:[0-9]+|[0-9]{1,3}"
        ~ "(?:,[0-9]{3})+)(?:[.][0-9]{0,2})?|[.][0-9]{1,2})$'), ',', '')::numeric, 2)" %}
    {{ return({
        'amount': dollars,
        'amount_digits': "substring(amount, '^[0-9]+$')::numeric",
        'is_amount_lost': "amount !~ '^[0-9]+$' and " ~ dollars ~ ' is null',
    }) }}
{% endmacro %}


{# Whichever reading of the digits is nearer the likely amount. Null if that is unknown. #}
{% macro dollars_or_cents(digits, likely_amount) -%}
    {%- set as_dollars = 'abs(' ~ digits ~ ' - ' ~ likely_amount ~ ')' -%}
    {%- set as_cents = 'abs(' ~ digits ~ ' * 0.01 - ' ~ likely_amount ~ ')' -%}
    case
        when {{ as_dollars }} <= {{ as_cents }} then {{ digits }} * 1.00
        when {{ as_dollars }} > {{ as_cents }} then {{ digits }} * 0.01
    end
{%- endmacro %}
