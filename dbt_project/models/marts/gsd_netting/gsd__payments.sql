{{ config(materialized='ephemeral', contract={'enforced': false}) }}

select
    'GSD trades' as source,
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
where service = 'GSD'
group by service, participant_id, settlement_date

union all

select
    case cycle when 'intraday' then 'GSD funds PM' else 'GSD funds AM' end as source,
    'GSD' as service,
    participant_id,
    settles_on as settlement_date,
    sum(total_funds_obligation) as amount,
    0 as unpriced_count,
    max(business_date) as reported_on,
    true as is_stated,
    0 as unconfirmed_to_pay,
    0 as unconfirmed_to_receive
from {{ ref('fct_gsd_funds') }}
group by cycle, participant_id, settles_on
