{# What fct_nscc_trades uses to find the record of ours that a UTC record answers. #}

{# What the two must have in common. One text sorts much faster than six columns. #}
{% macro nscc_match_key(participant, kind, control_number) -%}
    row({{ control_number }}, cusip, trade_date, side, {{ kind }}, {{ participant }})::text collate "C"
{%- endmacro %}


{# What they must also share if they have no control number. #}
{% macro nscc_deal(contra) -%}
    row({{ contra }}, quantity, trim_scale(price))::text collate "C"
{%- endmacro %}


{% macro nscc_pairing_columns() -%}
    match_key, deal, business_date, is_ours, has_xref, acceptance, place, file_id, record_number
{%- endmacro %}


{# Null on NSCC's records. The greatest is the last in order. #}
{% macro nscc_our_record() -%}
    case when is_ours then array[place, file_id, record_number] end
{%- endmacro %}


{#
    A query: `records`, with ours and NSCC's paired one to one, in order, among those that agree
    on `terms`. It sorts and never joins, so it takes no longer when many agree.
#}
{% macro pair_in_turn(records, terms) -%}
    select
        {{ nscc_pairing_columns() }},
        count(*) over pair = 2 as is_paired,
        max({{ nscc_our_record() }}) over pair as our_record
    from (
        select *, row_number() over (partition by {{ terms }}, is_ours order by place) as turn
        from {{ records }}
    ) as numbered
    window pair as (partition by {{ terms }}, turn)
{%- endmacro %}


{#
    A condition on a record of ours: the model's `unread_answers` have this mark on its day. One that
    names no participant may answer anybody's.
#}
{% macro may_be_answered_unreadably(mark) -%}
    (
        ({{ mark }}, '', business_date) in (select * from unread_answers)
        or ({{ mark }}, coalesce({{ nscc_participant('submitter_id') }}, ''), business_date)
        in (select * from unread_answers)
    )
{%- endmacro %}
