{# To join `using (load_id)`: leaves the records that count, and gives their `file_id`. #}
{% macro loaded_file_ids() -%}
    (select load_id, file_id from {{ ref('stg_ledger__loaded_files') }})
{%- endmacro %}
