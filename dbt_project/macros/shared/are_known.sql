{# PostgreSQL takes `num_nulls(...) = 0` to keep one row in 200, and plans its joins for so few. #}
{% macro are_known() -%}
    {{ varargs | join(' is not null and ') }} is not null
{%- endmacro %}
