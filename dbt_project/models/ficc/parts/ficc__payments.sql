{{ config(meta={'mirrors': [
    'fct_net_positions', 'fct_gsd_funds', 'fct_funds_settlement', 'int_ficc_cycles', 'int_trades',
]}) }}

with

uncompared as not materialized (
    select * from {{ ref('int_trades') }}
    where status = 'uncompared'
),

trade_money as (
    select
        service,
        participant_id,
        settlement_date,
        net_amount as amount,
        unpriced_count,
        0 as unconfirmed
    from {{ ref('fct_net_positions') }}
    where service in ('GSD', 'GCF')

    union all

    select
        service,
        participant_id,
        settlement_date,
        null as amount,
        0 as unpriced_count,
        -direction * amount as unconfirmed
    from ({{ trade_legs('uncompared') }}) as legs
    where settlement_date is not null
),

funds as (
    select file_id, total_funds_obligation from {{ ref('fct_gsd_funds') }}
    union all
    select file_id, total_funds_obligation from {{ ref('fct_funds_settlement') }}
)

select
    service || ' trades' as source,
    service,
    participant_id,
    settlement_date,
    sum(amount) as amount,
    sum(unpriced_count) as unpriced_count,
    null::date as reported_on,
    false as is_stated,
    -sum(least(unconfirmed, 0)) as unconfirmed_to_pay,
    sum(greatest(unconfirmed, 0)) as unconfirmed_to_receive
from trade_money
group by service, participant_id, settlement_date

union all

select
    cycles.source,
    cycles.service,
    cycles.participant_id,
    cycles.settles_on as settlement_date,
    funds.total_funds_obligation as amount,
    0 as unpriced_count,
    cycles.business_date as reported_on,
    true as is_stated,
    0 as unconfirmed_to_pay,
    0 as unconfirmed_to_receive
from {{ ref('int_ficc_cycles') }} as cycles
inner join funds on cycles.file_id = funds.file_id
where cycles.settles_on is not null
