{#
    The service's settlement day after a date, or before it if `count` is -1. Files outrank the
    calendar: FICC may settle on a day that the calendar has shut.
#}
{% macro settlement_day_by_files(date, count, service) -%}
    {{ 'least' if count > 0 else 'greatest' }}({{ settlement_day(date, count, service) }}, (
        select {{ 'min' if count > 0 else 'max' }}(extra.calendar_date)
        from {{ ref('int_ficc_extra_days') }} as extra
        where
            extra.service = {{ service }}
            and extra.calendar_date {{ '>' if count > 0 else '<' }} {{ date }}
    ))
{%- endmacro %}
