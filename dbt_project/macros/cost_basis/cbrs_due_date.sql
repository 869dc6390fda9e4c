{# A transfer statement is due within 15 calendar days: Internal Revenue Code 6045A. #}
{% macro cbrs_due_date() -%}
    coalesce(settlement_date, initiated_date) + 15
{%- endmacro %}
