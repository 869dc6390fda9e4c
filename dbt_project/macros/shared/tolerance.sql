{% macro tolerance(name) -%}
    (select amount from {{ source('tolerances', name) }} where name = '{{ name }}')
{%- endmacro %}
