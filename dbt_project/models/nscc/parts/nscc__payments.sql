{{ config(meta={'mirrors': ['fct_net_positions', 'int_nscc_unaccepted', 'fct_nscc_trades']}) }}

with

-- A pended trade of the street, until NSCC accepts or rejects it: under that execution id, or
-- under another with its order and quantity.
held as not materialized (

    select distinct on (
        participant_id, settlement_date, market, cusip, side, client_order_id, quantity,
        coalesce(execution_id, row(file_id, record_number)::text)
    )
        participant_id, settlement_date, side, settlement_amount
    from {{ ref('fct_nscc_trades') }} as pends
    where
        outcome = 'pended'
        and answers_file_id is null
        and record_kind = 'original'
        and not is_repeat
        and {{ are_known('participant_id', 'settlement_date') }}
        {% for is_same in [
            'answers.execution_id = pends.execution_id',
            "coalesce(answers.client_order_id, '') = pends.client_order_id"
            ~ ' and answers.quantity = pends.quantity',
        ] %}
            and not exists (
                select from {{ ref('fct_nscc_trades') }} as answers
                where
                    {{ is_same }}
                    and answers.outcome <> 'pended'
                    and (answers.participant_id, answers.market, answers.trade_date, answers.cusip)
                    = (pends.participant_id, pends.market, pends.trade_date, pends.cusip)
                offset 0  -- noqa: AM09
            )
        {% endfor %}
    order by
        participant_id, settlement_date, market, cusip, side, client_order_id, quantity,
        coalesce(execution_id, row(file_id, record_number)::text), settlement_amount

),

parts as not materialized (

    select
        participant_id,
        settlement_date,
        net_amount,
        unpriced_count,
        null::text as side,
        null::numeric as unconfirmed
    from {{ ref('fct_net_positions') }}
    where service = 'NSCC'
    union all
    select
        participant_id, settlement_date, null::numeric as net_amount, 0 as unpriced_count, side,
        settlement_amount
    from {{ ref('int_nscc_unaccepted') }}
    where is_unconfirmed and {{ are_known('participant_id', 'settlement_date') }}
    union all
    select
        participant_id, settlement_date, null::numeric as net_amount, 0 as unpriced_count, side,
        settlement_amount
    from held

)

select
    'NSCC trades' as source,
    'NSCC' as service,
    participant_id,
    settlement_date,
    sum(net_amount) as amount,
    sum(unpriced_count) as unpriced_count,
    null::date as reported_on,
    false as is_stated,
    coalesce(sum(unconfirmed) filter (where side = 'BUY'), 0) as unconfirmed_to_pay,
    coalesce(sum(unconfirmed) filter (where side = 'SELL'), 0) as unconfirmed_to_receive
from parts
group by participant_id, settlement_date
