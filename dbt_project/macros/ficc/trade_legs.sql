{#
    A query: each movement of securities and money that these trades make. The two conditions pick
    the start and the end legs, each where an index can serve it.
#}
{% macro trade_legs(trades, is_start_wanted='true', is_end_wanted='true') -%}
    {%- set is_repo = "transaction_type in ('REPO', 'REVR')" -%}
    {%- set of_trade = 'service, participant_id, transaction_id, id_use, cusip, quantity, '
        ~ 'file_id, record_number' -%}
    select
        {{ of_trade }},
        start_date as settlement_date,
        {{ direction('transaction_type') }} as direction,
        start_amount as amount
    from {{ trades }}
    where {{ is_repo }} and {{ is_start_wanted }}

    union all

    -- At a repo's end the securities go back.
    select
        {{ of_trade }},
        settlement_date,
        {{ direction('transaction_type') }} * case when {{ is_repo }} then -1 else 1 end,
        amount
    from {{ trades }}
    where {{ is_end_wanted }}
{%- endmacro %}


{# The statuses of a trade that will settle. #}
{% macro settling_statuses() -%}
    ('compared', 'forward_pending', 'netted')
{%- endmacro %}
