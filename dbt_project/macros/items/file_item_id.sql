{# The id of an item about a row of the ledger's files. Two archives may hold the same file. #}
{% macro file_item_id(file, occurrence) -%}
    {%- set name -%}
        concat({{ file }}.file_name, (
            select containers.sha256 || containers.file_name
            from {{ source('ledger', 'files') }} as containers
            where containers.file_id = {{ file }}.member_of
        ), {{ file }}.place)
    {%- endset -%}
    {{ stable_id(file ~ '.sha256', name, occurrence) }}
{%- endmacro %}
