{# A condition: nothing had made this row of int_ficc_unread_records good by the end of a day. #}
{% macro was_unread_on(record, day) -%}
    {{ day }} >= {{ record }}.business_date
    and {{ day }} < coalesce({{ record }}.mended_on, 'infinity')
{%- endmacro %}


{#
    A query: the sides of these `files`' checks that rest on an unread record or a blank total. It
    reads the model's CTEs `unread`, `uses` and `funds`. The funds record gives the reported side of
    `own_checks` and `opening_checks`, and that of the `previous` file the latter's computed side.
#}
{% macro unknown_sides_of(files, previous, own_checks, opening_checks) -%}
    {%- set is_of_files = 'unread.file_id in (select file_id from ' ~ files ~ ')' -%}
    select unread.file_id, uses.check_name, uses.side, unread.cusip
    from unread
    inner join uses on uses.record_type = coalesce(unread.record_type, uses.record_type)
    where {{ is_of_files }}

    union all
    select file_id, unnest(array{{ own_checks + opening_checks + ['total_funds'] }}), 'reported', null
    from unread
    where may_be_funds and {{ is_of_files }}
    union all
    select file_id, 'total_funds', 'computed', null
    from unread
    where may_be_funds and {{ is_of_files }}
    union all
    select previous.file_id, unnest(array{{ opening_checks }}), 'computed', null
    from {{ previous }} as previous
    inner join unread on previous.previous_file_id = unread.file_id
    where unread.may_be_funds

    union all
    select files.file_id, 'total_funds', 'reported', null
    from {{ files }} as files
    inner join funds on files.file_id = funds.file_id
    where funds.total_funds_obligation is null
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


{# What the records of these types bear on. #}
{% macro funds_record_types() %}('21', '50'){% endmacro %}
{% macro obligation_record_types() %}('18', '20', '23', '28', '49'){% endmacro %}
{% macro record_types_of_no_payment() %}('13', '22', '38', '39'){% endmacro %}
