{# The last four characters at most, and never more than half. #}
{% macro masked_account(account) -%}
    '****' || right({{ account }}, least(4, length({{ account }}) / 2))
{%- endmacro %}
