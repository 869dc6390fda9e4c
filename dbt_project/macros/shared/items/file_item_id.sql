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


{# Joins two files that share records as `later` and `earlier`, whichever arrived first. #}
{% macro join_later_and_earlier(key, one, other) -%}
    cross join lateral (values ({{ one }}, {{ other }}), ({{ other }}, {{ one }}))
        as pairs (later_id, earlier_id)
    inner join {{ source('ledger', 'files') }} as later on pairs.later_id = later.{{ key }}
    inner join {{ source('ledger', 'files') }} as earlier
        on
            pairs.earlier_id = earlier.{{ key }}
            and (later.business_date, later.file_name collate "C", later.sha256)
            > (earlier.business_date, earlier.file_name, earlier.sha256)
{%- endmacro %}
