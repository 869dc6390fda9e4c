{# A top-level setting, as text. It must be among `_MART_SETTINGS` in warehouse/reference_data.py. #}
{% macro setting(name) -%}
    (select value from {{ source('ledger', 'state') }} where name = 'setting {{ name }}')
{%- endmacro %}
