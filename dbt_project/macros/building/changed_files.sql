{# A condition: the row's file has changed since the last build. #}
{% macro is_changed_file() %}
    {%- if is_partial_build() -%}
        file_id in (select file_id from ledger.changed_files)
    {%- else -%}
        true
    {%- endif -%}
{% endmacro %}


{# A query: the changed files' business dates, and those that they had before a replay. #}
{% macro changed_dates(format_prefix) %}
    select business_date from ledger.files
    where starts_with(format, '{{ format_prefix }}') and {{ is_changed_file() }}
    union
    select business_date from {{ this }}
    where {{ is_changed_file() }}
{% endmacro %}
