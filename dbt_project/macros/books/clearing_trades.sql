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
