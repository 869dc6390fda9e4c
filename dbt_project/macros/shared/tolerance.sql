{% macro tolerance(name) -%}
    (select amount from {{ source('ledger', 'tolerances') }} where name = '{{ name }}')
{%- endmacro %}
