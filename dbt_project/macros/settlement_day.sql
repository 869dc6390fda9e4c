{#
    The `count`th settlement day after a date, or before it if `count` is negative. Outside the
    calendar's years every weekday settles, so that no date gives null.
#}
{% macro settlement_day(date, count) -%}
    {%- set candidate = '(' ~ date ~ ') ' ~ ('+' if count > 0 else '-') ~ ' steps.step' -%}
    (
        select {{ candidate }}
        from generate_series(1, 366) with ordinality as steps (step, place)
        where coalesce(
            (
                select calendar.is_settlement_day from {{ source('ledger', 'calendar') }} as calendar
                where calendar.calendar_date = {{ candidate }}
            ),
            extract(isodow from {{ candidate }}) < 6
        )
        order by steps.place
        limit 1 offset {{ count | abs - 1 }}
    )
{%- endmacro %}
