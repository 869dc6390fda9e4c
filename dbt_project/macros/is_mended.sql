{# A row of the ledger's files was refused, and a good file of its name and date has come. #}
{% macro is_mended(file) -%}
    ({{ file }}.status = 'refused' and exists (
        select 1 from {{ source('ledger', 'files') }} as again
        where
            again.file_name = {{ file }}.file_name
            and again.status in ('loaded', 'superseded', 'duplicate', 'unpacked')
            and (
                again.business_date = {{ file }}.business_date
                or ({{ file }}.is_date_assumed and again.received_at > {{ file }}.received_at)
            )
    ))
{%- endmacro %}
