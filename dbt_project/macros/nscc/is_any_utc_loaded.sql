{# A condition. Until it holds, a firm's records have no answers to be paired with. #}
{% macro is_any_utc_loaded() -%}
    exists (select from {{ ref('stg_ledger__loaded_files') }} where format = 'nscc-utc')
{%- endmacro %}
