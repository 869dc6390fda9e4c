{{ config(materialized='ephemeral', contract={'enforced': false}) }}

select
    'GCF trades' as source,
    service,
    participant_id,
    settlement_date,
    sum(net_amount) as amount,
    sum(unpriced_count) as unpriced_count,
    null::date as reported_on,
    false as is_stated,
    0::numeric as unconfirmed_to_pay,
    0::numeric as unconfirmed_to_receive
from {{ ref('fct_net_positions') }}
where service = 'GCF'
group by service, participant_id, settlement_date

union all

select
    'GCF funds' as source,
    'GCF' as service,
    funds.participant_id,
    days.calendar_date as settlement_date,
    funds.total_funds_obligation as amount,
    0 as unpriced_count,
    funds.business_date as reported_on,
    true as is_stated,
    0 as unconfirmed_to_pay,
    0 as unconfirmed_to_receive
from {{ ref('dim_dates') }} as days
inner join {{ ref('fct_funds_settlement') }} as funds
    on days.previous_settlement_date = funds.business_date
where days.is_settlement_day
