{#
    The tax code (section 6045A) allows 15 calendar days for a transfer statement; CBRS has no such
    edit. Null past the year 9999, which no Python client can load.
#}
{% macro cbrs_due_date() -%}
    case
        when coalesce(settlement_date, initiated_date) + 15 <= date '9999-12-31'
            then coalesce(settlement_date, initiated_date) + 15
    end
{%- endmacro %}
