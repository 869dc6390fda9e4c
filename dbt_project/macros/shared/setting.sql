{# A setting, as text. `_sync_mart_settings` in warehouse/reference_data.py must store it. #}
{% macro setting(name) -%}
    (select value from {{ source('ledger', 'state') }} where name = 'setting {{ name }}')
{%- endmacro %}
