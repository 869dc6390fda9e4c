{# A setting, as text. `_sync_mart_settings` in warehouse/reference_data.py must store it, and
   `_sources.yml` list it. #}
{% macro setting(name) -%}
    (select value from {{ source('settings', name) }} where name = 'setting {{ name }}')
{%- endmacro %}
