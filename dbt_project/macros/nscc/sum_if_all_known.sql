{# A sum that is null if any of its parts is. #}
{% macro sum_if_all_known(value) -%}
    case when count({{ value }}) = count(*) then sum({{ value }}) end
{%- endmacro %}
