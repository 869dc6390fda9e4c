{{ config(
    meta={'rebuilt_by': ['service', 'participant_id', 'cusip', 'settlement_date']},
    indexes=[{'columns': ['settlement_date', 'cusip']}, {'columns': ['cusip']}],
) }}

with
{% call stale_keys() %}
    select
        service,
        participant_id,
        cusip,
        unnest(array[start_date, settlement_date]) as settlement_date
    from {{ changes(ref('int_trades')) }}
    union all
    select 'NSCC', participant_id, cusip, settlement_date
    from {{ changes(ref('correspondent_positions')) }}
{% endcall %}

trades as not materialized (
    select
        *,
        {{ direction('transaction_type') }} as direction,
        transaction_type in ('REPO', 'REVR') as is_repo
    from {{ ref('int_trades') }}
    where status in ('compared', 'forward_pending', 'netted') and has_terms
),

start_legs as (
    select
        service,
        participant_id,
        cusip,
        start_date as settlement_date,
        direction,
        quantity,
        start_amount as amount
    from trades
    where is_repo and {{ is_stale('service', 'participant_id', 'cusip', 'start_date') }}
),

-- At a repo's end the securities go back.
settlement_legs as (
    select
        service,
        participant_id,
        cusip,
        settlement_date,
        case when is_repo then -direction else direction end as direction,
        quantity,
        amount
    from trades
    where {{ is_stale() }}
),

legs as (
    select * from start_legs
    union all
    select * from settlement_legs
),

ficc_positions as (
    select
        service,
        participant_id,
        cusip,
        settlement_date,
        sum(direction * quantity) as net_quantity,
        sum(-direction * amount) as net_amount,
        count(*)::integer as trade_count,
        (count(*) - count(amount))::integer as unpriced_count
    from legs
    group by service, participant_id, cusip, settlement_date
),

-- Its rows are movements: a correction's row takes back the record that it supersedes.
nscc_positions as (
    select
        'NSCC' as service,
        participant_id,
        cusip,
        settlement_date,
        sum(net_quantity) as net_quantity,
        case when sum(trade_count) > sum(unpriced_count) then sum(net_amount) end as net_amount,
        sum(trade_count)::integer as trade_count,
        sum(unpriced_count)::integer as unpriced_count
    from {{ ref('correspondent_positions') }}
    where {{ is_stale("'NSCC'::text", 'participant_id', 'cusip', 'settlement_date') }}
    group by participant_id, cusip, settlement_date
    having sum(trade_count) > 0
)

select * from ficc_positions
union all
select * from nscc_positions
