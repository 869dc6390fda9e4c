{# Only an ACATS transfer has one, and zero stands for none. #}
{% macro cbrs_acats_sequence() -%}
    case when transaction_type = '01' then nullif(acats_sequence, 0) end
{%- endmacro %}
