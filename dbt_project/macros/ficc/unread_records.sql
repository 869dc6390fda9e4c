{# A condition: nothing had made this row of int_ficc_unread_records good by the end of a day. #}
{% macro was_unread_on(record, day) -%}
    {{ day }} >= {{ record }}.business_date
    and {{ day }} < coalesce({{ record }}.mended_on, 'infinity')
{%- endmacro %}


{#
    A side of a check, or null if it rests on a record that could not be read. The model's CTE
    `unknown_sides` lists those; one with no CUSIP is about all.
#}
{% macro unless_unknown(side, checks) -%}
    case
        when not exists (
            select from unknown_sides
            where
                unknown_sides.side = '{{ side }}'
                and unknown_sides.file_id = {{ checks }}.file_id
                and unknown_sides.check_name = {{ checks }}.check_name
                and (unknown_sides.cusip = {{ checks }}.cusip) is not false
        ) then {{ checks }}.{{ side }}
    end
{%- endmacro %}


{# A condition: the row gives the date of each leg of its trade. #}
{% macro are_legs_dated(seen_on) -%}
    (
        {{ credible_date('settlement_date', seen_on) }} is not null
        and (transaction_type in ('BUY', 'SELL') or start_date is not null) is true
    )
{%- endmacro %}
