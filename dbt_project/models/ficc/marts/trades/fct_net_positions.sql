{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['service', 'participant_id', 'cusip', 'settlement_date'],
        follows=['fct_net_positions__stale'],
    ),
    indexes=[{'columns': ['settlement_date', 'cusip']}, {'columns': ['cusip']}],
) }}

with

trades as not materialized (
    select * from {{ ref('int_trades') }}
    where status in {{ settling_statuses() }} and has_terms
),

legs as (
    {{ trade_legs(
        'trades', is_stale('service', 'participant_id', 'cusip', 'start_date'), is_stale()
    ) }}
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
