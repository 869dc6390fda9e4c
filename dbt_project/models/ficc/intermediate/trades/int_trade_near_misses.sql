{{ config(
    materialized='stable_table',
    meta=refreshed_whole(),
    indexes=[
        {'columns': ['transaction_id', 'participant_id', 'service', 'id_use'], 'unique': true},
    ],
) }}

{# In the order in which they are named: money differs with par or price, and is then no term. #}
{% set terms = {
    'kind': 'kind of trade', 'cusip': 'CUSIP', 'trade_date': 'trade date',
    'start_date': 'start date', 'settlement_date': 'settlement date', 'quantity': 'par',
    'price': 'price or rate', 'start_amount': 'start amount', 'amount': 'amount',
} %}
{% set slips = [
    ['kind'], ['cusip'], ['trade_date'], ['start_date'], ['settlement_date'],
    ['quantity', 'start_amount', 'amount'], ['price', 'start_amount', 'amount'],
] %}
{# A table cannot follow the marts' today, which any file moves. Its readers check `expires_on`. #}
{% set last_day = '(select max(business_date) from ' ~ ref('int_trade_events') ~ ')' %}

with

-- The side is left out, as the spec does not say whose side an advisory gives.
open_trades as materialized (

    select
        {{ trade_id() }} as trade_id,
        service,
        participant_id,
        transaction_id,
        id_use,
        contra_id,
        xref,
        expires_on,
        status = 'uncompared' as is_ours,
        case when transaction_type in ('REPO', 'REVR') then 'repo' else 'outright' end as kind,
        cusip,
        trade_date,
        start_date,
        settlement_date,
        trim_scale(quantity) as quantity,
        coalesce(trim_scale(price_or_rate)::text, price_or_rate_text) || case price_method
            when 'Y' then ' (yield)' when 'D' then ' (discount)' else ''
        end as price,
        start_amount,
        amount
    from {{ ref('int_trades') }}
    where
        needs_attention
        -- For the index: an advisory that settled a month ago has long expired.
        and coalesce(items_age_from, 'infinity') >= {{ last_day }} - 30
        and status in ('uncompared', 'advisory')
        and coalesce(expires_on > {{ last_day }}, true)
        and has_terms
        and contra_id is not null

),

-- Trades are alike if they share all terms but one slip's. Grouping spares a join of all with all.
alike as (

    select
        trade_id,
        case
            when is_ours then min(trade_id) filter (where not is_ours) over same_rest
            else min(trade_id) filter (where is_ours) over same_rest
        end as min_id,
        case
            when is_ours then max(trade_id) filter (where not is_ours) over same_rest
            else max(trade_id) filter (where is_ours) over same_rest
        end as max_id
    from open_trades  -- noqa: AL04
    cross join
        lateral (
            values
            {% for slip in slips %}
                ({{ loop.index }}, {{ digest_of_terms(terms, slip) }}){{ ',' if not loop.last }}
            {% endfor %}
        ) as slips (slip, rest)
    window same_rest as (partition by rest, slip, contra_id, participant_id, service)

),

-- Each is the other's only one.
pairs as (

    select
        least(trade_id, choice) as one_id,
        greatest(trade_id, choice) as other_id
    from (
        select trade_id, min(min_id) as choice from alike
        group by trade_id
        having min(min_id) = max(max_id)
    ) as choices
    group by one_id, other_id
    having count(*) = 2

),

partners as materialized (

    select one_id as trade_id, other_id, one_id as pair_id from pairs
    union all
    select other_id as trade_id, one_id as other_id, one_id as pair_id from pairs

),

-- The joins are full, since PostgreSQL never runs a full join as a nested loop.
described as (

    select
        own.service,
        own.participant_id,
        own.transaction_id,
        own.id_use,
        own.is_ours,
        partners.pair_id,
        other.trade_id as probable_trade_id,
        other.transaction_id as probable_transaction_id,
        coalesce(other.xref, other.transaction_id) as probable_reference,
        least(own.expires_on, other.expires_on) as expires_on,
        case
            {% for term, words in terms.items() %}
                when (own.{{ term }} is distinct from other.{{ term }}) then format(
                    'Only the {{ words }} differs%s: %s in our trade, %s in the advisory.',
                    {% if term in ['quantity', 'price', 'start_amount'] %}
                        case
                            when own.amount <> other.amount then ', with the money that follows'
                        end,
                    {% else %}
                        '',
                    {% endif %}
                    {% for is_ours in ['own.is_ours', 'not own.is_ours'] %}
                        coalesce(
                            case
                                when {{ is_ours }} then own.{{ term }} else other.{{ term }}
                            end::text,
                            'none'
                        ){{ ',' if not loop.last }}
                    {% endfor %}
                )
            {% endfor %}
        end as probable_reason
    from partners
    full join open_trades as own on partners.trade_id = own.trade_id
    full join open_trades as other on partners.other_id = other.trade_id

)

select * from described
where coalesce(pair_id is not null and probable_reason is not null, false)
