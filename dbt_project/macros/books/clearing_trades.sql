{# Queries for the trades of `books.service` as they stood at the end of `books.business_date`. #}

{% macro is_in_book_scope(trade_date='trade_date') -%}
    {#- The first condition holds in both scopes, and an index on it and the business date serves it. #}
    settlement_date >= books.business_date
    and (books.scope = 'open' or {{ trade_date }} = books.business_date)
{%- endmacro %}


{% macro ficc_trade_stands() -%}
    status_after in ('uncompared', 'compared', 'forward_pending', 'netted')
{%- endmacro %}


{% macro ficc_trades_for_book() %}
    select
        participant_id,
        coalesce(xref, transaction_id) as reference,
        transaction_id as house_id,
        id_use,
        transaction_type as side,
        cusip,
        quantity,
        amount,
        trade_date,
        settlement_date,
        contra_id,
        case when transaction_type in ('REPO', 'REVR') then start_date end as start_date,
        case when transaction_type in ('REPO', 'REVR') then start_amount end as start_amount,
        file_id,
        record_number
    from {{ ref('int_trade_events') }}
    where
        books.service <> 'NSCC'
        and service = books.service
        and {{ ficc_trade_stands() }}
        and business_date <= books.business_date
        and coalesce(next_event_date > books.business_date, true)
        and {{ is_in_book_scope() }}
{% endmacro %}


{% macro correspondent_trades_for_book() %}
    select
        submitter_id as participant_id,
        xref as reference,
        null as house_id,
        null::int as id_use,
        side,
        cusip,
        quantity,
        settlement_amount as amount,
        trade_date,
        settlement_date,
        {{ correspondent_contra() }} as contra_id,
        null::date as start_date,
        null::numeric as start_amount,
        file_id,
        record_number
    from {{ ref('fct_correspondent_trades') }} as trades
    where
        books.service = 'NSCC'
        and record_kind <> 'reversal'
        and business_date <= books.business_date
        and coalesce(ended_on > books.business_date, true)
        and {{ is_in_book_scope() }}
        and {{ are_known('submitter_id', 'cusip', 'side', 'quantity') }}
        -- An original stands until its rejection. A rejected correction never took its place.
        and case when house_status = 'rejected' then record_kind <> 'correction' and (
            select min(answers.business_date) from {{ ref('fct_nscc_trades') }} as answers
            where
                answers.answers_file_id = trades.file_id
                and answers.answers_record_number = trades.record_number
                and answers.outcome = 'rejected'
        ) > books.business_date else true end
{% endmacro %}


{# A reversal takes out one trade with its terms and the other side: one of its order id, if any. #}
{% macro street_trades_for_book() %}
    select
        participant_id,
        coalesce(client_order_id, execution_id) as reference,
        execution_id as house_id,
        null::int as id_use,
        side,
        cusip,
        quantity,
        settlement_amount as amount,
        trade_date,
        settlement_date,
        contra_id,
        null::date as start_date,
        null::numeric as start_amount,
        file_id,
        record_number
    from (
        with
        street as not materialized (
            select
                *,
                (record_kind = 'reversal') is true as is_reversal,
                concat_ws(
                    ' ', participant_id, contra_id, cusip, trade_date, settlement_date, quantity,
                    price, (side = 'BUY') = ((record_kind = 'reversal') is true)
                ) collate "C" as deal
            from {{ ref('fct_nscc_trades') }}
            where
                books.service = 'NSCC'
                and {{ is_street_trade() }}
                and business_date <= books.business_date
                and {{ is_in_book_scope() }}
                and {{ are_known('participant_id', 'cusip', 'side', 'quantity') }}
        ),

        reversals as (
            select deal, count(*) as reversal_count from street where is_reversal group by deal
        ),

        counted as not materialized (
            select street.*, coalesce(reversal_count, 0) as reversal_count
            from street full join reversals using (deal)
        ),

        named as (
            select
                *,
                row_number() over (
                    partition by deal, client_order_id, is_reversal order by {{ street_order() }}
                ) <= count(*) filter (where is_reversal) over (partition by deal, client_order_id)
                    as is_named
            from counted
            where reversal_count > 0
        )

        select *, false as is_named, 1 as place from counted
        where reversal_count = 0
        union all
        select *, row_number() over (partition by deal order by is_named desc, {{ street_order() }})
        from named
        where not is_reversal
    ) as placed
    where place > reversal_count
{% endmacro %}


{% macro street_order() -%}
    business_date, file_name collate "C", record_number, execution_id collate "C"
{%- endmacro %}


{# A query: the other references that the trade in `trades` had by then, the likeliest first. #}
{% macro former_references() %}
    select given.reference, array[given.place, -events.event_number] as unlikeliness
    from {{ ref('int_trade_events') }} as events
    cross join lateral unnest(
        array[events.xref, events.secondary_xref]
        || array_remove(events.other_references, events.additional_contra_xref)
    ) with ordinality as given (reference, place)
    where
        trades.id_use is not null
        and events.transaction_id = trades.house_id
        and events.id_use = trades.id_use
        and events.service = trades.service
        and {{ firm_number('events.participant_id') }} = trades.participant_id
        and events.business_date <= trades.business_date
    union all
    select trades.house_id, array[0, 0]
{% endmacro %}
