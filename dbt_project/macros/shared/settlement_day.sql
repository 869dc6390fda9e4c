{#
    Conditions on a row of `ledger.calendar`, given by its alias. `service` is a SQL expression;
    where it is null, the common calendar holds.
#}
{% macro is_settlement_day(day, service) -%}
    ({{ day }}.is_settlement_day <> (({{ service }})::text = any({{ day }}.settlement_exceptions) is true))
{%- endmacro %}


{% macro is_trading_day(day, service) -%}
    ({{ day }}.is_trading_day <> (({{ service }})::text = any({{ day }}.trading_exceptions) is true))
{%- endmacro %}


{#
    The service's `count`th settlement day after a date, or before it if `count` is negative.
    Outside the calendar's years every weekday settles, so that no date gives null. It stops at the
    end of 9999, since few programs could read a later date.
#}
{% macro settlement_day(date, count, service) -%}
    {%- if service is undefined -%}
        {{ exceptions.raise_compiler_error('settlement_day takes a date, a count and a service.') }}
    {%- endif -%}
    {%- set candidate = '(' ~ date ~ ') ' ~ ('+' if count > 0 else '-') ~ ' steps.step' -%}
    (
        select case when {{ candidate }} > '9999-12-31' then '9999-12-31' else {{ candidate }} end
        from generate_series(1, 366) with ordinality as steps (step, place)
        where coalesce(
            (
                select {{ is_settlement_day('calendar', service) }}
                from {{ source('ledger', 'calendar') }} as calendar
                where calendar.calendar_date = {{ candidate }}
            ),
            extract(isodow from {{ candidate }}) < 6
        )
        order by steps.place
        limit 1 offset {{ count | abs - 1 }}
    )
{%- endmacro %}
