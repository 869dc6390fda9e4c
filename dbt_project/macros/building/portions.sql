{#
    `clearday verify` computes a large table afresh in portions. It compiles with this variable, and
    defines the function for each portion in turn: see pipeline/verifying/marts.py.
#}
{% macro is_in_portions() %}
    {{ return(execute and var('in_portions', false)) }}
{% endmacro %}


{# A condition, on a value of the column that the table is `portioned_by`, if it has one. #}
{% macro is_in_portion(value) -%}
    {{ 'pg_temp.is_in_portion((' ~ value ~ ')::text)' if value and is_in_portions() else 'true' }}
{%- endmacro %}
