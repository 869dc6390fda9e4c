{#
    A row of the ledger's files was refused, and a good file of its name and day has come. One that
    is sent again may be stamped with a later day, so a date in the name says as much. An earlier,
    smaller one may be only its beginning.
#}
{% macro is_mended(file) -%}
    ({{ file }}.status = 'refused' and exists (
        select 1 from {{ source('ledger', 'files') }} as again
        where
            again.file_name = {{ file }}.file_name
            and again.status in ('loaded', 'superseded', 'duplicate', 'unpacked')
            and (
                again.received_at <= {{ file }}.received_at
                and again.size_bytes < {{ file }}.size_bytes
            ) is not true
            and (
                again.business_date = {{ file }}.business_date
                or again.created_at = {{ file }}.created_at
                or again.received_at > {{ file }}.received_at and (
                    {{ file }}.is_date_assumed
                    or {{ file }}.file_name ~ '20\d\d[-_.]?[01]\d[-_.]?[0-3]\d'
                )
            )
    ))
{%- endmacro %}
